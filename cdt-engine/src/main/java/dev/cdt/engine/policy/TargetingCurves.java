package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.learn.rows.Vectors;
import java.util.Optional;

/** Ranks the held-out rows of two arms, by the tree and by the teacher. Both have seen only the training rows. */
public record TargetingCurves(Settings settings, Teachers teachers, Workers workers, Journal journal) {

    /** The teacher's is empty if it cannot predict the held-out rows. */
    public record Both(Targeting tree, Optional<Targeting> teacher) {}

    @Inject
    public TargetingCurves {}

    Both draw(ArmFit fit, RuleSet rules, Rewards training, Rewards heldOut, Costs costs) {
        Study rows = heldOut.study();
        double[] bySubgroup = RuleEffects.fit(
                        rules,
                        training.study().covariates(),
                        training.byAction().get(1),
                        training.study().weights())
                .predict(rows.covariates());
        double[] cost = Vectors.select(costs.expected().get(1), fit.split().holdoutRows());
        double worth = settings.choices().worth(settings);
        return new Both(
                rank(heldOut, bySubgroup),
                predictions(fit, rows)
                        .map(effects ->
                                rank(heldOut, Vectors.of(cost.length, row -> worth * effects[row] - cost[row]))));
    }

    private Targeting rank(Rewards heldOut, double[] priorities) {
        return Targeting.of(
                heldOut.study(), heldOut.byAction().get(1), priorities, settings.seed("targeting"), workers);
    }

    private Optional<double[]> predictions(ArmFit fit, Study heldOut) {
        try {
            return Optional.of(teachers.predict(
                    fit.learned().choice().blend(),
                    fit.training(),
                    heldOut.covariates(),
                    heldOut.auxiliary(),
                    settings.seed("teacher")));
        } catch (InputException | PluginException e) {
            journal.warn("The teacher has no targeting curve, since it could not predict the held-out rows. "
                    + JavaNames.remove(String.valueOf(e.getMessage())));
            return Optional.empty();
        }
    }
}
