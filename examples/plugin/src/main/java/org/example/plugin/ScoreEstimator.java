package org.example.plugin;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import java.util.Arrays;
import java.util.Set;

/** Inverse-propensity weighting of what the outcome model leaves unexplained. */
public final class ScoreEstimator implements Estimator {
    @Override
    public String id() {
        return "score";
    }

    @Override
    public String description() {
        return "Inverse-propensity weighted residuals";
    }

    @Override
    public Set<Capability> capabilities() {
        return Set.of(Capability.CONFOUNDING);
    }

    @Override
    public Estimate estimate(Study rows, Context context) {
        double[] y = rows.outcome();
        double[] z = rows.treatment();
        double[] e = context.propensities();
        double[] m = context.expectedOutcomes();
        int n = rows.rowCount();
        double[] scores = new double[n];
        Arrays.setAll(scores, i -> (y[i] - m[i]) * (z[i] - e[i]) / (e[i] * (1 - e[i])));
        double mean = Arrays.stream(scores).sum() / n;
        double variance =
                Arrays.stream(scores).map(score -> Math.pow(score - mean, 2)).sum() / (n - 1);
        return Estimate.of(mean, Math.sqrt(variance / n)).withDegreesOfFreedom(n - 1);
    }
}
