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
    private static final int BLOCK = 512;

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
            for (int from = 0; from < codes.length; from += BLOCK) {
                encodeNumbers(column, from, Math.min(BLOCK, codes.length - from), codes);
            }
        }
        return codes;
    }

    /** Binary searches that advance together and without branches, so that the processor overlaps their loads. */
    private void encodeNumbers(Column column, int from, int count, char[] codes) {
        double[] values = new double[count];
        for (int i = 0; i < count; i++) {
            values[i] = column.get(from + i) + 0.0;
        }
        int[] reached = new int[count];
        for (int open = cuts.length + 1; open > 1; open -= open / 2) {
            int step = open / 2;
            for (int i = 0; i < count; i++) {
                int below = (int) (Double.doubleToRawLongBits(values[i] - cuts[reached[i] + step - 1]) >> 63);
                reached[i] += step & ~below;
            }
        }
        for (int i = 0; i < count; i++) {
            codes[from + i] = Double.isNaN(values[i]) ? 0 : (char) (1 + reached[i]);
        }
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
