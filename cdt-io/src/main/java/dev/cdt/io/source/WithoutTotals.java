package dev.cdt.io.source;

import dev.cdt.api.InputException;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Leaves out the last rows of a table if they start with a word such as Total, and no earlier row does. */
public final class WithoutTotals extends ForwardingSource {
    private static final Pattern SUMMARY =
            Pattern.compile("(?i)((grand )?totals?|sum|mean|average|median|std?\\.? ?dev\\.?|sd):?");
    private static final int MOST_ROWS = 5;

    private record Row(long position, List<Cell> cells) {}

    private final String file;
    private final List<String> warnings;
    private final int firstNamed;
    private final Matcher summary = SUMMARY.matcher("");
    /** Rows that were read ahead, of which the first is the current one. */
    private final Deque<Row> held = new ArrayDeque<>();

    private boolean watching;
    private boolean started;

    public WithoutTotals(RowSource source, String file, List<String> warnings) {
        super(source);
        this.file = file;
        this.warnings = warnings;
        this.firstNamed = IntStream.range(0, source.names().size())
                .filter(j -> !names().get(j).isEmpty())
                .findFirst()
                .orElse(0);
        this.watching = source.categories(firstNamed).isEmpty();
    }

    @Override
    public boolean next() throws IOException {
        held.poll();
        if (!held.isEmpty()) {
            return true;
        }
        boolean more = super.next();
        while (more && watching && isSummary()) {
            hold();
            watching = started && held.size() <= MOST_ROWS;
            if (!watching) {
                return true;
            }
            more = super.next();
        }
        started = true;
        if (!held.isEmpty() && more) {
            // Data follow, so the word is a value like any other.
            hold();
            watching = false;
        } else if (!held.isEmpty()) {
            warnings.add("From " + unit() + " " + held.element().position() + " on, " + file
                    + " sums up the rows above. That is left out.");
            held.clear();
        }
        return more;
    }

    private boolean isSummary() throws IOException {
        return isSummary(firstNamed) || (firstNamed > 0 && isSummary(0));
    }

    private boolean isSummary(int column) throws IOException {
        Cell cell = lenient(column);
        return cell.kind() == Cell.Kind.TEXT
                && summary.reset(Cell.trim(cell.text())).matches();
    }

    private void hold() throws IOException {
        List<Cell> cells = new ArrayList<>();
        for (int j = 0; j < names().size(); j++) {
            cells.add(lenient(j));
        }
        held.add(new Row(super.position(), cells));
    }

    /** A bad cell is an error only if its column is used. */
    private Cell lenient(int column) throws IOException {
        try {
            return super.cell(column);
        } catch (InputException e) {
            return Cell.unreadable("a cell that cannot be read. " + e.getMessage());
        }
    }

    @Override
    public Cell cell(int column) throws IOException {
        return held.isEmpty() ? super.cell(column) : held.element().cells().get(column);
    }

    @Override
    public long position() {
        return held.isEmpty() ? super.position() : held.element().position();
    }
}
