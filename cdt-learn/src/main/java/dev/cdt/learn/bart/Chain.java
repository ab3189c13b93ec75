package dev.cdt.learn.bart;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/**
 * A Gibbs sampler for y = a mu(x, e) + b_z tau(x) + noise (Hahn, Murray and Carvalho 2020), on a standardised outcome.
 * A normal a over the root of a chi-square gives mu its half-Cauchy scale; b_1 - b_0 gives tau its half-normal one.
 */
final class Chain {
    private static final double BASELINE_MEDIAN_SCALE = 2;
    private static final double HALF_NORMAL_MEDIAN = 0.6744897501960817;

    private final Observations data;
    private final SplittableRandom random;
    private final Ensemble baseline;
    private final Ensemble moderator;
    private final List<ClusterEffects> clusterEffects;
    private final Noise noise;

    /** The outcome less everything fitted. The chain knows the outcome only through these. */
    final double[] errors;

    /** Each row's a and b_z. */
    private final double[] baselineScales;

    private final double[] moderatorScales;
    private final double[] armScales = {-0.5, 0.5};
    private double baselineVariance = 1;

    Chain(Observations data, Ensemble baseline, Ensemble moderator, Noise noise, SplittableRandom random) {
        this.data = data;
        this.baseline = baseline;
        this.moderator = moderator;
        this.random = random;
        this.noise = noise;
        errors = data.outcome().clone();
        baselineScales = Arrays.stream(data.arms()).mapToDouble(arm -> 1).toArray();
        moderatorScales =
                Arrays.stream(data.arms()).mapToDouble(arm -> arm - 0.5).toArray();
        // Clusters differ in their level and in their effect. Neither should be put down to their covariates.
        clusterEffects = data.clusters().length == 0
                ? List.of()
                : List.of(
                        new ClusterEffects(data.clusters(), baselineScales.clone()),
                        new ClusterEffects(data.clusters(), moderatorScales.clone()));
    }

    /** Draws every parameter once. */
    void advance() {
        for (ClusterEffects effects : clusterEffects) {
            effects.update(errors, noise.precisions, random);
        }
        baseline.sweep(errors, baselineScales, noise.precisions, baselineVariance);
        moderator.sweep(errors, moderatorScales, noise.precisions, 1 / (HALF_NORMAL_MEDIAN * HALF_NORMAL_MEDIAN));
        drawScale(baseline, baselineScales, row -> true, BASELINE_MEDIAN_SCALE * BASELINE_MEDIAN_SCALE);
        baselineVariance = (1 + baseline.treeCount() * baseline.sumOfSquaredLeaves())
                / Draws.chiSquare(random, 1 + baseline.leafCount());
        armScales[1] = drawScale(moderator, moderatorScales, row -> data.arms()[row] == 1, 0.5);
        armScales[0] = drawScale(moderator, moderatorScales, row -> data.arms()[row] == 0, 0.5);
        noise.update(errors, random);
    }

    /** The current draw of a training row's treatment effect. */
    double effect(int row) {
        return (armScales[1] - armScales[0]) * moderator.fit(row);
    }

    /** The current draw of a training row's mean outcome, without its cluster's part. */
    double mean(int row) {
        return baselineScales[row] * baseline.fit(row) + moderatorScales[row] * moderator.fit(row);
    }

    /** Adds the current draw of the effect, as a function of the covariates, to a sum. */
    void addEffectTo(StepFunction sum, Cuts cuts) {
        moderator.forEachLeaf(leaf -> sum.add(leaf, cuts, (armScales[1] - armScales[0]) * leaf.value));
    }

    /** Adds a multiple of the current draw of each arm's mean: the part that they share, and each one's own. */
    void addMeansTo(StepFunction shared, StepFunction[] own, Cuts cuts, double multiple) {
        baseline.forEachLeaf(leaf -> shared.add(leaf, cuts, multiple * baselineScales[0] * leaf.value));
        for (int arm = 0; arm < own.length; arm++) {
            StepFunction sum = own[arm];
            double scale = multiple * armScales[arm];
            moderator.forEachLeaf(leaf -> sum.add(leaf, cuts, scale * leaf.value));
        }
    }

    /** Redraws the coefficient that some rows share: a regression through the origin on the ensemble's fit. */
    private double drawScale(Ensemble ensemble, double[] scales, IntPredicate shares, double priorVariance) {
        double squares = 0;
        double products = 0;
        for (int row = 0; row < errors.length; row++) {
            if (shares.test(row)) {
                double fit = ensemble.fit(row);
                squares += noise.precisions[row] * fit * fit;
                products += noise.precisions[row] * fit * (errors[row] + scales[row] * fit);
            }
        }
        double scale = Draws.normal(random, 1 / priorVariance + squares, products);
        for (int row = 0; row < errors.length; row++) {
            if (shares.test(row)) {
                errors[row] += (scales[row] - scale) * ensemble.fit(row);
                scales[row] = scale;
            }
        }
        return scale;
    }
}
