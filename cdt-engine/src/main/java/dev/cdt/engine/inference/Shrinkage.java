package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Empirical Bayes shrinkage of subgroups' effects towards the overall one. The true effects' variance is estimated from all
 * factors together, by DerSimonian and Laird's moments, so that the most extreme of many is judged beside the rest.
 */
record Shrinkage(double overall, double variance) {
    /** Takes each factor's estimates. Those without a standard error are passed over. */
    static Shrinkage of(double overall, List<List<Estimate>> factors) {
        double excess = 0;
        double information = 0;
        for (List<Estimate> factor : factors) {
            List<Estimate> known = factor.stream().filter(Reported::hasError).toList();
            if (known.size() > 1) {
                double[] weights =
                        Vectors.of(known.size(), g -> Math.pow(known.get(g).standardError(), -2));
                double total = Arrays.stream(weights).sum();
                excess += total
                                * Vectors.variance(
                                        Vectors.of(
                                                known.size(), g -> known.get(g).effect()),
                                        weights)
                        - (known.size() - 1);
                information += total - Vectors.mean(weights, weights);
            }
        }
        return new Shrinkage(overall, Math.max(0, excess / information));
    }

    /** NaN if no factor had two estimates to compare. */
    double of(Estimate estimate) {
        return overall + variance / (variance + Math.pow(estimate.standardError(), 2)) * (estimate.effect() - overall);
    }
}
