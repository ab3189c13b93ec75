package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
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
import org.apache.commons.math3.special.Gamma;

/**
 * The Wald test that subgroups have equal effects: Cochran's Q, if they are independent. Standard errors from a few rows
 * are themselves noisy, which makes the chi-square p-value far too small, so {@code p} refers the same statistic to an F
 * distribution, as Welch's (1951) analysis of variance does.
 */
public record EqualEffectsTest(double statistic, int degreesOfFreedom, double p, double pChiSquared) {
    /** Empty if the estimates' covariance is singular. */
    static Optional<EqualEffectsTest> of(List<Estimate> estimates, double[][] correlation) {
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
        int degrees = groups - 1;
        double large = Gamma.regularizedGammaQ(degrees / 2.0, statistic / 2);

        double noise = 0;
        for (int g = 0; g < groups; g++) {
            double share = Math.pow(precision.getEntry(g), 2) / precision.dotProduct(precision);
            noise += (1 - share) * (1 - share) / estimates.get(g).degreesOfFreedom();
        }
        double denominator = (groups * groups - 1.0) / (3 * noise);
        double f = statistic / degrees / (1 + 2.0 * (groups - 2) * noise / (groups * groups - 1.0));
        if (Arrays.stream(correlation)
                        .flatMapToDouble(Arrays::stream)
                        .filter(value -> value != 0)
                        .count()
                > groups) {
            // The correlations are estimated too, from the clusters that the subgroups share: Hotelling's T².
            double shared =
                    estimates.stream().mapToDouble(Estimate::degreesOfFreedom).sum() / groups;
            denominator = Math.max(1, shared - degrees + 1);
            f = statistic / degrees * denominator / (denominator + degrees - 1);
        }
        double p = denominator > 1e7
                ? large
                : Beta.regularizedBeta(denominator / (denominator + degrees * f), denominator / 2, degrees / 2.0);
        return Optional.of(new EqualEffectsTest(statistic, degrees, p, large));
    }
}
