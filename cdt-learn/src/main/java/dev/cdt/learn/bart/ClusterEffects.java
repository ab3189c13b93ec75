package dev.cdt.learn.bart;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A normal random effect for each cluster, entering a row's mean multiplied by a coefficient. Their standard deviation
 * is half-Cauchy, sampled as a mixture of inverse gammas (Makalic and Schmidt 2016).
 */
final class ClusterEffects {
    /** The prior median of the standard deviation, in standard deviations of the outcome. */
    static final double SCALE = 0.5;

    private final int[] clusters;
    private final double[] coefficients;
    private final double[] effects;
    private final double[] precisions;
    private final double[] sums;
    private double variance = SCALE * SCALE;

    ClusterEffects(int[] clusters, double[] coefficients) {
        this.clusters = clusters;
        this.coefficients = coefficients;
        effects = new double[Arrays.stream(clusters).max().orElseThrow() + 1];
        precisions = new double[effects.length];
        sums = new double[effects.length];
    }

    /** Redraws the effects and their variance, keeping {@code errors} up to date. */
    void update(double[] errors, double[] noisePrecisions, SplittableRandom random) {
        Arrays.fill(precisions, 1 / variance);
        Arrays.fill(sums, 0);
        for (int row = 0; row < errors.length; row++) {
            errors[row] += coefficients[row] * effects[clusters[row]];
            double weighted = noisePrecisions[row] * coefficients[row];
            precisions[clusters[row]] += weighted * coefficients[row];
            sums[clusters[row]] += weighted * errors[row];
        }
        double squares = 0;
        for (int cluster = 0; cluster < effects.length; cluster++) {
            effects[cluster] = Draws.normal(random, precisions[cluster], sums[cluster]);
            squares += effects[cluster] * effects[cluster];
        }
        for (int row = 0; row < errors.length; row++) {
            errors[row] -= coefficients[row] * effects[clusters[row]];
        }
        double mixing = Draws.chiSquare(random, 2) / (1 / variance + 1 / (SCALE * SCALE));
        variance = (squares + mixing) / Draws.chiSquare(random, effects.length + 1);
    }

    double variance() {
        return variance;
    }
}
