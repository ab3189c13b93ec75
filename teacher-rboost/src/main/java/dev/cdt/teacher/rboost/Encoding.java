package dev.cdt.teacher.rboost;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns covariates into their places among the training values. XGBoost reads 32-bit floats, which would merge close
 * values such as timestamps and overflow on huge ones; trees need only the order. Immutable.
 */
final class Encoding implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_THRESHOLDS = 4096;

    private final double[][] thresholds;

    Encoding(Table training, Workers workers) {
        List<Column> columns = training.columns();
        thresholds =
                workers.map(columns.size(), j -> thresholds(columns.get(j))).toArray(double[][]::new);
    }

    /** At least 1: XGBoost refuses a matrix with no columns, so it gets a constant one. */
    int width() {
        return Math.max(1, thresholds.length);
    }

    /** The rows one after another, with NaN where a value is missing. */
    float[] encode(Table covariates) {
        float[] codes = new float[Math.multiplyExact(covariates.rowCount(), width())];
        for (int j = 0; j < thresholds.length; j++) {
            Column column = covariates.columns().get(j);
            for (int row = 0; row < column.size(); row++) {
                int found = Arrays.binarySearch(thresholds[j], column.get(row) + 0.0);
                codes[row * width() + j] = column.isMissing(row) ? Float.NaN : (float) (found < 0 ? ~found : found);
            }
        }
        return codes;
    }

    /** Midpoints between distinct values, evenly thinned. Adding zero turns -0.0 into 0.0. */
    private static double[] thresholds(Column column) {
        double[] sorted = Arrays.stream(column.toArray())
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        double[] middles = IntStream.range(1, sorted.length)
                .filter(i -> sorted[i - 1] < sorted[i])
                .mapToDouble(i -> Math.min(sorted[i - 1] / 2 + sorted[i] / 2, Math.nextDown(sorted[i])) + 0.0)
                .toArray();
        int stride = 1 + middles.length / MOST_THRESHOLDS;
        return IntStream.range(0, middles.length)
                .filter(i -> i % stride == 0)
                .mapToDouble(i -> middles[i])
                .toArray();
    }
}
