package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.ChiSquared;
import dev.cdt.engine.stage.HeterogeneityTest;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealVector;

/**
 * The Wald test that subgroups have equal effects: Cochran's Q, if they are independent. Standard errors from a few rows
 * are themselves noisy, which makes the chi-square p-value far too small, so {@code p} allows for that.
 */
public record EqualEffectsTest(double statistic, int degreesOfFreedom, double p, double pChiSquared) {

    /** Empty if the estimates' covariance is singular. */
    static Optional<EqualEffectsTest> of(List<Estimate> estimates, double[][] correlation, HeterogeneityTest test) {
        return wald(estimates, correlation).map(statistic -> {
            double p = test.p(estimates, correlation);
            if (!(p >= 0 && p <= 1)) {
                throw new IllegalStateException("The heterogeneity test gave " + p + " as a p-value.");
            }
            return new EqualEffectsTest(
                    statistic, estimates.size() - 1, p, ChiSquared.tail(statistic, estimates.size() - 1));
        });
    }

    static Optional<Double> wald(List<Estimate> estimates, double[][] correlation) {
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
        return Optional.of(Math.max(0, deviations.dotProduct(solver.solve(deviations))));
    }
}
