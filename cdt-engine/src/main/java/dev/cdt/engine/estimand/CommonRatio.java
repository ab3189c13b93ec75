package dev.cdt.engine.estimand;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/**
 * The one θ for which a − θ b has mean 0 at any covariates. Each row weighs its expected b over its variance, which is efficient.
 * A looser estimate's error would pass for an effect that differs wherever b does.
 */
final class CommonRatio {
    private static final int PARTS = 5;

    /** This share of the mean is added to each part's variance, and is the least of each expected b. */
    private static final double FLOOR = 0.2;

    private CommonRatio() {}

    /** It may be NaN or infinite. */
    static double of(double[] a, double[] b, double[] expected, double[] weights) {
        double mean = Vectors.mean(b, weights);
        double rough = Vectors.mean(a, weights) / mean;
        double[] errors = Vectors.along(a, b, -rough);
        double[] squares = Vectors.product(errors, errors);
        double overall = Vectors.mean(squares, weights);
        int[] order = new RankedColumn(Column.numeric("expected", expected)).order;
        double[] efficient = new double[a.length];
        for (int part = 0; part < PARTS; part++) {
            int[] rows = Arrays.copyOfRange(order, (int) ((long) order.length * part / PARTS), (int)
                    ((long) order.length * (part + 1) / PARTS));
            double variance = rows.length == 0
                    ? 1
                    : Vectors.mean(Vectors.select(squares, rows), Vectors.select(weights, rows)) / overall + FLOOR;
            Arrays.stream(rows)
                    .forEach(row -> efficient[row] = weights[row] * Math.max(FLOOR, expected[row] / mean) / variance);
        }
        double denominator = Vectors.mean(b, efficient);
        return denominator / mean > 0 ? Vectors.mean(a, efficient) / denominator : rough;
    }
}
