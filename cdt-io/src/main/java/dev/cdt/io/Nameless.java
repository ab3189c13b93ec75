package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Header;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.UnusedColumn;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A column that nobody named or asked for. It is set aside only if it is empty, or does no more than label the rows. */
final class Nameless {
    private final String name;
    private final String why;
    private final boolean mayLabelRows;
    private final UnusedColumn cells;

    /** @param why such as "has no name" */
    Nameless(String name, String why, boolean mayLabelRows, Cleaning cleaning) {
        this.name = name;
        this.why = why;
        this.mayLabelRows = mayLabelRows;
        this.cells = new UnusedColumn(name, cleaning);
    }

    void add(Cell cell) {
        cells.add(cell);
    }

    void setAside(int index, String file, List<String> warnings) {
        // It is absent if it is text in which no two rows agree.
        Optional<Column> column = cells.build();
        if (column.filter(values -> IntStream.range(0, values.size()).allMatch(values::isMissing))
                .isPresent()) {
            return;
        }
        String found = "Column " + (index + 1) + " of " + file + " " + why;
        if (!mayLabelRows || column.filter(values -> !labelsRows(values)).isPresent()) {
            throw new InputException(found + Header.holdsData(name));
        }
        warnings.add(found + ", and is set aside as row names.");
    }

    /** Words or whole numbers that mostly differ, or that count up and start again, as where tables were stacked. */
    private static boolean labelsRows(Column column) {
        double[] values = column.toArray();
        if (!column.isCategorical()
                && (column.kind() != Column.Kind.NUMERIC
                        || Arrays.stream(values).anyMatch(value -> Math.abs(value % 1) > 0))) {
            return false;
        }
        long rises = IntStream.range(1, values.length)
                .filter(row -> values[row] > values[row - 1])
                .count();
        if (!column.isCategorical() && rises >= 0.9 * values.length) {
            return true;
        }
        Arrays.sort(values);
        long repeats = IntStream.range(1, values.length)
                .filter(row -> Double.compare(values[row], values[row - 1]) == 0)
                .count();
        return 2 * repeats < values.length;
    }
}
