package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.ScoreSums;
import dev.cdt.engine.estimand.ChiSquared;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.engine.stage.HeterogeneityTest;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.special.Beta;

/**
 * P-values for one effect common to all subgroups, which hold when some are small. Each subgroup's distance from
 * a supposed effect is put on a chi-square scale, and their sum is taken at the effect that makes it least.
 */
public final class CommonEffect implements HeterogeneityTest {
    private static final int DEGREES_PER_CONTRAST = 20;

    private interface Misfit {
        double of(int group, double distance);
    }

    /** Inverting correlations from a few clusters leaves almost no power, so Hotelling's T² is kept for many. */
    @Override
    public double p(List<Estimate> estimates, double[][] correlation) {
        int contrasts = estimates.size() - 1;
        boolean correlated = Arrays.stream(correlation)
                        .flatMapToDouble(Arrays::stream)
                        .filter(value -> value != 0)
                        .count()
                > estimates.size();
        double degrees =
                estimates.stream().mapToDouble(Estimate::degreesOfFreedom).sum() / estimates.size();
        if (correlated && degrees >= DEGREES_PER_CONTRAST * contrasts) {
            double statistic = EqualEffectsTest.wald(estimates, correlation).orElseThrow();
            return degrees > 1e7
                    ? ChiSquared.tail(statistic, contrasts)
                    : Beta.regularizedBeta(
                            degrees / (degrees + statistic), (degrees - contrasts + 1) / 2, contrasts / 2.0);
        }
        List<ScoreSums> sums = estimates.stream()
                .flatMap(estimate -> estimate.scoreSums().stream())
                .toList();
        return sums.size() < estimates.size()
                ? byDeviates(estimates, correlation)
                : byScores(estimates, correlation, sums);
    }

    /** For any estimator: each t statistic becomes the normal deviate with its tail, after Alexander and Govern (1994). */
    static double byDeviates(List<Estimate> estimates, double[][] correlation) {
        double statistic = least(estimates, (group, distance) -> {
            Estimate estimate = estimates.get(group);
            double z = StudentT.toNormal(distance / estimate.standardError(), estimate.degreesOfFreedom());
            return z * z;
        });
        return tail(statistic, estimates, correlation, 1);
    }

    /**
     * For means of scores: a score test, whose variances are taken about the supposed effect. If the units' errors had
     * random signs, as in a wild bootstrap, each subgroup's term would have mean 1 and variance 2 (1 - concentration), and
     * the chi-square is scaled to match. Doubly robust scores have heavy tails, which t statistics would not allow for.
     */
    static double byScores(List<Estimate> estimates, double[][] correlation, List<ScoreSums> scores) {
        int groups = estimates.size();
        double statistic = least(
                estimates,
                (group, distance) -> distance * distance / scores.get(group).variance(distance));
        double[] effects = Vectors.of(groups, group -> estimates.get(group).effect());
        double pooled = Vectors.mean(
                effects, Vectors.of(groups, group -> scores.get(group).units()));
        double concentration = IntStream.range(0, groups)
                        .mapToDouble(group -> scores.get(group).concentration(effects[group] - pooled))
                        .sum()
                / groups;
        // Fitting the common effect spreads each subgroup's error over the others, which dilutes it.
        double scale = 1 - concentration * (groups - 1) / groups;
        // Fourth powers leave a double's range before squares do. Unscaled, the test is cautious.
        return tail(statistic, estimates, correlation, scale > 0 && scale < 1 ? scale : 1);
    }

    /**
     * Refers a sum to the scaled chi-square with its mean and variance (Satterthwaite). These are tr M and 2 tr M², where M
     * is the deviates' correlation with the common effect projected out; both traces are G - 1 for independent subgroups.
     *
     * @param damping multiplies that variance
     */
    private static double tail(double statistic, List<Estimate> estimates, double[][] correlation, double damping) {
        int groups = estimates.size();
        double unit = estimates.get(0).standardError();
        double[] common = Vectors.of(groups, g -> unit / estimates.get(g).standardError());
        double length = Vectors.dot(common, common);
        double[] turned = Vectors.of(groups, g -> Vectors.dot(correlation[g], common));
        double lost = Vectors.dot(common, turned) / length;
        double squares = Arrays.stream(correlation)
                .mapToDouble(row -> Vectors.dot(row, row))
                .sum();
        double mean = groups - lost;
        double scale = damping * (squares - 2 * Vectors.dot(turned, turned) / length + lost * lost) / mean;
        // The scale is at least this, but for rounding when the subgroups move almost as one.
        scale = Math.max(scale, damping * mean / (groups - 1));
        return ChiSquared.tail(statistic / scale, mean / scale);
    }

    /** The sum can dip near every estimate, so each gap between two is searched from both of its ends. */
    private static double least(List<Estimate> estimates, Misfit misfit) {
        double[] sorted =
                estimates.stream().mapToDouble(Estimate::effect).sorted().toArray();
        double least = Double.POSITIVE_INFINITY;
        for (int end = 0; end < sorted.length; end++) {
            for (int neighbour : new int[] {Math.max(0, end - 1), Math.min(sorted.length - 1, end + 1)}) {
                double origin = sorted[end];
                double gap = sorted[neighbour] - origin;
                UnivariateFunction sum = share -> {
                    double total = 0;
                    for (int group = 0; group < sorted.length; group++) {
                        total += misfit.of(group, estimates.get(group).effect() - origin - share * gap);
                    }
                    return total;
                };
                least = Math.min(least, gap == 0 ? sum.value(0) : leastInFirstHalf(sum));
            }
        }
        return least;
    }

    private static double leastInFirstHalf(UnivariateFunction function) {
        return new BrentOptimizer(1e-10, 1e-14)
                .optimize(
                        MaxEval.unlimited(),
                        new UnivariateObjectiveFunction(function),
                        GoalType.MINIMIZE,
                        new SearchInterval(0, 0.5))
                .getValue();
    }
}
