package dev.cdt.engine.evidence;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Shares the level among the covariates. One that predicts the outcome is likelier to change the effect too, so those
 * get more. That is judged from the outcome model's predictions, which are as good as independent of the tests.
 */
final class AlphaWeights {
    /** The most that goes to prognostic covariates before the rest is shared equally. */
    private static final double PROGNOSTIC = 0.3;

    /** A covariate with this chi-square beyond chance counts as half prognostic. */
    private static final double HALF = 10;

    private AlphaWeights() {}

    /** Each factor's share. They add up to 1. */
    static double[] of(List<Factor> factors, double[] predicted, Residuals.Rows rows) {
        double[] equal = Vectors.of(predicted.length, row -> 1);
        double mean = Vectors.mean(predicted, equal);
        double variance = Vectors.variance(predicted, equal)
                + Vectors.variance(rows.values(), equal)
                + rows.resolution() * rows.resolution();
        double[] strengths = Vectors.of(factors.size(), j -> {
            double[] sums = new double[Factor.GROUPS];
            int[] counts = new int[Factor.GROUPS];
            byte[] groups = factors.get(j).groups;
            for (int row = 0; row < groups.length; row++) {
                sums[groups[row]] += predicted[row] - mean;
                counts[groups[row]]++;
            }
            double excess = IntStream.range(0, sums.length)
                    .filter(group -> counts[group] > 0)
                    .mapToDouble(group -> sums[group] * sums[group] / counts[group] / variance - 2)
                    .sum();
            return excess > 0 ? excess / (excess + HALF) : 0;
        });
        double total = Arrays.stream(strengths).sum();
        double rest = 1 - PROGNOSTIC * Math.min(1, total);
        return Vectors.of(
                strengths.length, j -> rest / strengths.length + PROGNOSTIC * strengths[j] / Math.max(1, total));
    }
}
