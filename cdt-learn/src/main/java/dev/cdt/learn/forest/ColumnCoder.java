package dev.cdt.learn.forest;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Turns a column into 16-bit codes: 0 for missing, and from 1 up the category's index or the value's rank. Tied rows
 * share their middle rank, so that even bins part the common values of a skewed count. Values that are few enough for a
 * bin each are just numbered. A column with more rows than codes gets one code for each small run of neighbours.
 */
final class ColumnCoder implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_CODES = Character.MAX_VALUE;
    private static final int BLOCK = 512;

    private final String name;
    private final List<String> levels;

    private final double[] cuts;

    /** A value's code, by how many of the cuts it reaches. */
    private final char[] codeAbove;

    final boolean categorical;

    /** Learns the codes of a column, and writes them into {@code codes}. */
    ColumnCoder(Column column, char[] codes) {
        name = column.name();
        levels = column.levels();
        categorical = column.isCategorical();
        int[] order = categorical ? new int[0] : presentInOrder(column);
        double[] values = rank(column, codes, order);
        double[] midpoints = new double[Math.min(order.length, MOST_CODES)];
        char[] found = new char[midpoints.length + 1];
        found[0] = order.length == 0 ? 1 : codes[order[0]];
        int count = 0;
        for (int i = 1; i < order.length; i++) {
            if (codes[order[i]] > found[count]) {
                midpoints[count] = Midpoint.of(values[i - 1], values[i]) + 0.0;
                found[++count] = codes[order[i]];
            }
        }
        cuts = Arrays.copyOf(midpoints, count);
        codeAbove = Arrays.copyOf(found, count + 1);
        if (categorical) {
            encodeLevels(column, codes);
        }
    }

    int smallestCode() {
        return codeAbove[0];
    }

    int largestCode() {
        return categorical ? Math.max(1, Math.min(levels.size(), MOST_CODES)) : codeAbove[cuts.length];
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
            codes[from + i] = Double.isNaN(values[i]) ? 0 : codeAbove[reached[i]];
        }
    }

    private void encodeLevels(Column column, char[] codes) {
        int[] known = Levels.positions(column.levels(), levels, -1);
        for (int row = 0; row < codes.length; row++) {
            codes[row] = column.isMissing(row) ? 0 : (char) (1 + known[(int) column.get(row)] % MOST_CODES);
        }
    }

    private static int[] presentInOrder(Column column) {
        RankedColumn ranked = RankedColumn.of(column);
        return Arrays.copyOf(ranked.order, ranked.present);
    }

    /** Writes each present row's code, and returns the values in order. */
    private static double[] rank(Column column, char[] codes, int[] order) {
        double[] values = Vectors.of(order.length, i -> column.get(order[i]));
        int distinct = 0;
        for (int i = 0; i < values.length; i++) {
            distinct += i == 0 || values[i - 1] < values[i] ? 1 : 0;
        }
        int run = 1 + (values.length - 1) / MOST_CODES;
        for (int start = 0, end = 0, seen = 0; start < values.length; start = end, seen++) {
            while (end < values.length && values[end] == values[start]) {
                end++;
            }
            int code = 1 + (distinct < ForestData.COARSE ? seen : ((start + end - 1) >>> 1) / run);
            for (int i = start; i < end; i++) {
                codes[order[i]] = (char) code;
            }
        }
        return values;
    }
}
