package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.UnusedColumn;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;

/**
 * The columns that were left out of a table, gathered for the checks. Leaving columns out is also how a wide file is
 * made to fit in memory, so they get only a share of it.
 */
final class UnusedColumns {
    /** A sixth of the heap, at 8 bytes a value. */
    private static final long MOST_VALUES = Runtime.getRuntime().maxMemory() / 48;

    private record Gathered(int index, UnusedColumn column) {}

    private final List<Gathered> kept = new ArrayList<>();
    private final Set<String> names = new HashSet<>();
    private final Cleaning cleaning;
    private long rows;
    private int abandoned;

    UnusedColumns(Cleaning cleaning) {
        this.cleaning = cleaning;
    }

    /** Of two columns with one name, the first is kept. */
    void gather(int index, String name) {
        if (names.add(name)) {
            kept.add(new Gathered(index, new UnusedColumn(name, cleaning)));
        }
    }

    void addRow(RowSource source) throws IOException {
        rows++;
        while (rows * kept.size() > MOST_VALUES) {
            abandonOne();
        }
        for (Iterator<Gathered> all = kept.iterator(); all.hasNext(); ) {
            Gathered next = all.next();
            try {
                Cell cell = source.cell(next.index());
                if (cell.kind() == Cell.Kind.UNREADABLE) {
                    all.remove();
                } else {
                    next.column().add(cell);
                }
            } catch (InputException unreadable) {
                all.remove();
            }
        }
    }

    /** Measurements go first, since they seldom group rows. Ids and dates tend to be on the left. */
    private void abandonOne() {
        int last = kept.size() - 1;
        while (last >= 0 && !kept.get(last).column().isMeasurement()) {
            last--;
        }
        kept.remove(last < 0 ? kept.size() - 1 : last);
        abandoned++;
    }

    List<Column> build(String file, List<String> warnings) {
        if (abandoned > 0) {
            warnings.add("For lack of memory, the checks did not see " + abandoned + " of the columns of " + file
                    + " that the analysis does not use. To check those too, allow more with CDT_OPTS=-Xmx.");
        }
        return kept.stream().flatMap(next -> next.column().build().stream()).toList();
    }
}
