package dev.cdt.engine.estimators;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import java.util.EnumSet;
import java.util.Set;

/** The treated mean less the control mean. Without weights or clusters, its variance is s1²/n1 + s0²/n0. */
public final class DifferenceInMeans implements MergeableEstimator {
    @Override
    public String id() {
        return "dim";
    }

    @Override
    public String description() {
        return "Difference in means";
    }

    @Override
    public Set<Capability> capabilities() {
        return EnumSet.of(Capability.MISSING_VALUES, Capability.CATEGORIES, Capability.WEIGHTS, Capability.CLUSTERS);
    }

    @Override
    public ArmScores scores(Study rows, Context context) {
        double[] treatment = rows.treatment();
        double[] outcome = rows.outcome();
        double[] weights = rows.weights();
        return (totals, row) -> totals.add((int) treatment[row], outcome[row], weights[row]);
    }
}
