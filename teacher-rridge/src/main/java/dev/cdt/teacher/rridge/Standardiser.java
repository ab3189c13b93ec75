package dev.cdt.teacher.rridge;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Gives each column a weighted mean of 0 and a variance of 1, once its far values are drawn in so that none has much leverage. */
record Standardiser(List<Scale> scales) {
    private static final double TAIL = 0.005;
    private static final int ROWS_FOR_TAILS = 4000;

    record Scale(double lowest, double highest, double mean, double deviation) {
        double[] apply(Column column) {
            return Vectors.of(
                    column.size(), row -> (Math.max(lowest, Math.min(highest, column.get(row))) - mean) / deviation);
        }
    }

    static Standardiser of(Table table, double[] weights, Seed seed) {
        int[] sample = Vectors.sampleRows(weights.length, ROWS_FOR_TAILS, seed);
        return new Standardiser(table.columns().stream()
                .map(column -> {
                    double[] sorted = column.select(sample).toArray();
                    Arrays.sort(sorted);
                    int beyond = (int) (TAIL * sorted.length);
                    double lowest = sorted[beyond];
                    double highest = sorted[sorted.length - 1 - beyond];
                    // In units of the range, so that no square overflows.
                    double range = Math.max(highest - lowest, Double.MIN_NORMAL);
                    double[] values = new Scale(lowest, highest, lowest, range).apply(column);
                    double deviation = range * Math.sqrt(Vectors.variance(values, weights));
                    return new Scale(
                            lowest,
                            highest,
                            lowest + range * Vectors.mean(values, weights),
                            deviation > 0 ? deviation : 1);
                })
                .toList());
    }

    /** One array a column. */
    double[][] apply(Table table) {
        return IntStream.range(0, scales.size())
                .mapToObj(j -> scales.get(j).apply(table.columns().get(j)))
                .toArray(double[][]::new);
    }
}
