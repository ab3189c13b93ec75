package dev.cdt.engine.nuisance;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.subgroups.RuleEffects;
import java.io.Serializable;
import java.util.List;

/**
 * Predicts both arms' outcomes in new rows, as the mean of the folds' models.
 *
 * @param offset subgroup effects that were taken out of the treated outcomes before the fit
 * @param lowest with {@code highest}, the range of the training outcomes, which predictions never leave
 */
public record OutcomeModel(List<Fold> folds, RuleEffects offset, double lowest, double highest)
        implements Serializable {
    /** A model of the control outcome, and a constant effect. */
    record Fold(LassoAndResiduals control, double effect) implements Serializable {}

    public Outcomes predict(Table covariates, Workers workers) {
        List<double[]> byFold =
                workers.map(folds.size(), fold -> folds.get(fold).control().predict(covariates));
        double[] control = Nuisances.average(byFold);
        double effect = folds.stream().mapToDouble(Fold::effect).average().orElse(0);
        double[] offsets = offset.predict(covariates);
        return new Outcomes(
                Vectors.of(control.length, row -> clamp(control[row])),
                Vectors.of(control.length, row -> clamp(control[row] + effect + offsets[row])));
    }

    double clamp(double prediction) {
        return Math.max(lowest, Math.min(highest, prediction));
    }
}
