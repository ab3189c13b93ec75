package dev.cdt.learn.bart;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A study as the chains read it, with the outcome standardised. They share the arrays and never change them.
 *
 * @param clusters each row's cluster; empty if there are none
 * @param noiseGuess a rough standard deviation of the noise, which its prior is set by
 * @param unit the outcome's own standard deviation
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Observations(double[] outcome, int[] arms, double[] weights, int[] clusters, double noiseGuess, double unit) {
    /** Keeps the noise prior proper when a linear model fits exactly. */
    private static final double LEAST_NOISE = 1e-3;

    /** The outcome must vary. */
    static Observations of(Study study, Workers workers) {
        double[] outcome = study.outcome();
        standardise(outcome, effectiveWeights(study.weights()));
        double[] treatment = study.treatment();
        return of(
                study.sample(study.outcome()),
                treatment,
                Math.max(LEAST_NOISE, LinearFit.residualSd(study.covariates(), treatment, outcome, workers)));
    }

    /** The target must vary. */
    static Observations of(Sample sample, double[] arms, double noiseGuess) {
        double[] weights = effectiveWeights(sample.weights());
        double[] outcome = sample.target();
        double unit = standardise(outcome, weights);
        return new Observations(
                outcome,
                Arrays.stream(arms).mapToInt(arm -> (int) arm).toArray(),
                weights,
                sample.clusterCount() < sample.rowCount() ? sample.clusters() : new int[0],
                noiseGuess,
                unit);
    }

    /**
     * Sampling weights that add up to Kish's effective sample size. As powers of the rows' likelihoods, they then give
     * a weighted mean its true variance.
     */
    private static double[] effectiveWeights(double[] weights) {
        double largest = Arrays.stream(weights).max().orElseThrow();
        double[] relative =
                Arrays.stream(weights).map(weight -> weight / largest).toArray();
        double factor = Arrays.stream(relative).sum()
                / Arrays.stream(relative).map(weight -> weight * weight).sum();
        return Arrays.stream(relative).map(weight -> weight * factor).toArray();
    }

    /** Standardises in place and returns the standard deviation. Squares are taken near 1, so none overflows. */
    private static double standardise(double[] values, double[] weights) {
        double largest = Arrays.stream(values).map(Math::abs).max().orElseThrow();
        double total = Arrays.stream(weights).sum();
        double mean = IntStream.range(0, values.length)
                .mapToDouble(row -> weights[row] / total * (values[row] / largest))
                .sum();
        Arrays.setAll(values, row -> values[row] / largest - mean);
        double sd = Math.sqrt(IntStream.range(0, values.length)
                .mapToDouble(row -> weights[row] / total * values[row] * values[row])
                .sum());
        Arrays.setAll(values, row -> values[row] / sd);
        return sd * largest;
    }
}
