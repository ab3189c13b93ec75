package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.distributions.ChiSquared;
import dev.cdt.engine.estimators.ScoreSums;
import dev.cdt.engine.run.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.special.Beta;

/**
 * The Wald test that subgroups have equal effects: Cochran's Q, if they are independent. Standard errors from a few rows
 * are themselves noisy, which makes the chi-square p-value far too small, so {@code p} allows for that.
 */
public record EqualEffectsTest(double statistic, int degreesOfFreedom, double p, double pChiSquared) {
    private static final int DEGREES_PER_CONTRAST = 20;

    /**
     * Empty if the estimates' covariance is singular.
     *
     * @param sums one for each estimate if they are means of scores, and else empty
     */
    static Optional<EqualEffectsTest> of(List<Estimate> estimates, double[][] correlation, List<ScoreSums> sums) {
        int groups = estimates.size();
        DecompositionSolver solver = new LUDecomposition(MatrixUtils.createRealMatrix(correlation), 1e-8).getSolver();
        if (!solver.isNonSingular()) {
            return Optional.empty();
        }
        double unit = estimates.get(0).standardError();
        RealVector precision = new ArrayRealVector(
                Vectors.of(groups, g -> unit / estimates.get(g).standardError()));
        RealVector scores = new ArrayRealVector(Vectors.of(
                groups,
                g -> (estimates.get(g).effect() - estimates.get(0).effect())
                        / estimates.get(g).standardError()));
        RealVector solved = solver.solve(precision);
        RealVector deviations =
                scores.subtract(precision.mapMultiply(solved.dotProduct(scores) / solved.dotProduct(precision)));
        double statistic = Math.max(0, deviations.dotProduct(solver.solve(deviations)));
        return Optional.of(new EqualEffectsTest(
                statistic,
                groups - 1,
                p(statistic, estimates, correlation, sums),
                ChiSquared.tail(statistic, groups - 1)));
    }

    /** Inverting correlations from a few clusters leaves almost no power, so Hotelling's T² is kept for many. */
    private static double p(double statistic, List<Estimate> estimates, double[][] correlation, List<ScoreSums> sums) {
        int contrasts = estimates.size() - 1;
        boolean correlated = Arrays.stream(correlation)
                        .flatMapToDouble(Arrays::stream)
                        .filter(value -> value != 0)
                        .count()
                > estimates.size();
        double degrees =
                estimates.stream().mapToDouble(Estimate::degreesOfFreedom).sum() / estimates.size();
        if (correlated && degrees >= DEGREES_PER_CONTRAST * contrasts) {
            return degrees > 1e7
                    ? ChiSquared.tail(statistic, contrasts)
                    : Beta.regularizedBeta(
                            degrees / (degrees + statistic), (degrees - contrasts + 1) / 2, contrasts / 2.0);
        }
        return sums.isEmpty()
                ? CommonEffect.byDeviates(estimates, correlation)
                : CommonEffect.byScores(estimates, correlation, sums);
    }
}
