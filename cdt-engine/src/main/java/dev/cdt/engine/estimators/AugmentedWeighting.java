package dev.cdt.engine.estimators;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import java.util.EnumSet;
import java.util.Set;

/** Augmented inverse-propensity weighting: the mean of the doubly robust scores. */
public final class AugmentedWeighting implements MergeableEstimator {
    @Override
    public String id() {
        return "aipw";
    }

    @Override
    public String description() {
        return "Augmented inverse-propensity weighting (doubly robust)";
    }

    @Override
    public Set<Capability> capabilities() {
        return EnumSet.of(
                Capability.MISSING_VALUES,
                Capability.CATEGORIES,
                Capability.WEIGHTS,
                Capability.CLUSTERS,
                Capability.CONFOUNDING);
    }

    @Override
    public boolean isMeanOfScores() {
        return true;
    }

    @Override
    public ArmScores scores(Study rows, Context context) {
        double[] treatment = rows.treatment();
        double[] outcome = rows.outcome();
        double[] weights = rows.weights();
        double[] propensities = context.propensities();
        double[] treated = context.treatedOutcomes();
        double[] control = context.controlOutcomes();
        return (totals, row) -> {
            double ifTreated = treatment[row] / propensities[row];
            double ifControl = (1 - treatment[row]) / (1 - propensities[row]);
            double weight = weights[row];
            totals.add(ArmTotals.TREATED, treated[row] + ifTreated * (outcome[row] - treated[row]), weight);
            totals.add(ArmTotals.CONTROL, control[row] + ifControl * (outcome[row] - control[row]), weight);
        };
    }

    /** Each row's doubly robust score, whose mean in any subgroup estimates the effect there. */
    public double[] effectScores(Study rows, Context context) {
        ArmScores scores = scores(rows, context);
        ArmTotals one = new ArmTotals();
        double[] effects = new double[rows.rowCount()];
        for (int row = 0; row < effects.length; row++) {
            one.clear();
            scores.addTo(one, row);
            effects[row] = one.mean[ArmTotals.TREATED] - one.mean[ArmTotals.CONTROL];
        }
        return effects;
    }
}
