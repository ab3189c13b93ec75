package dev.cdt.learn.forest;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a column into 16-bit codes: 0 for missing, and from 1 up the value's rank or the category's index. A column with
 * more distinct values than codes gets one code for each small run of neighbours.
 */
final class ColumnCoder implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_CODES = Character.MAX_VALUE;

    private final String name;
    private final List<String> levels;

    /** A value's code is one more than the number of these that it reaches. */
    private final double[] cuts;

    final boolean categorical;

    /** Learns the codes of a column, and writes them into {@code codes}. */
    ColumnCoder(Column column, char[] codes) {
        name = column.name();
        levels = column.levels();
        categorical = column.isCategorical();
        cuts = categorical ? new double[0] : rank(column, codes);
        if (categorical) {
            encodeLevels(column, codes);
        }
    }

    int largestCode() {
        return categorical ? Math.min(levels.size(), MOST_CODES) : cuts.length + 1;
    }

    char[] encode(Table table) {
        Column column = table.column(name);
        char[] codes = new char[column.size()];
        if (categorical) {
            encodeLevels(column, codes);
        } else {
            for (int row = 0; row < codes.length; row++) {
                codes[row] = column.isMissing(row) ? 0 : (char) (1 + cutsReached(column.get(row)));
            }
        }
        return codes;
    }

    private int cutsReached(double value) {
        int found = Arrays.binarySearch(cuts, value + 0.0);
        return found >= 0 ? found + 1 : -found - 1;
    }

    private void encodeLevels(Column column, char[] codes) {
        int[] known = Levels.positions(column.levels(), levels, -1);
        for (int row = 0; row < codes.length; row++) {
            codes[row] = column.isMissing(row) ? 0 : (char) (1 + known[(int) column.get(row)] % MOST_CODES);
        }
    }

    private static double[] rank(Column column, char[] codes) {
        RankedColumn ranked = new RankedColumn(column);
        double[] values = new double[ranked.present];
        int distinct = 0;
        for (int i = 0; i < values.length; i++) {
            values[i] = column.get(ranked.order[i]);
            distinct += i == 0 || values[i - 1] < values[i] ? 1 : 0;
        }
        int run = 1 + (distinct - 1) / MOST_CODES;
        double[] cuts = new double[(distinct - 1) / run + 1];
        int count = 0;
        int steps = 0;
        for (int i = 0; i < values.length; i++) {
            if (i > 0 && values[i - 1] < values[i] && ++steps == run) {
                cuts[count++] = Midpoint.of(values[i - 1], values[i]) + 0.0;
                steps = 0;
            }
            codes[ranked.order[i]] = (char) (1 + count);
        }
        return Arrays.copyOf(cuts, count);
    }
}
