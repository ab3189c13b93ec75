package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.engine.design.StoredFinding;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.document.PolicyFormat;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Values a stored result's policy on all of some new rows, none of which had a say in it. */
public record StoredPolicy(Settings settings, Options options, Workers workers) {
    @Inject
    public StoredPolicy {}

    /** Empty unless a result with a policy is being tested. */
    public Optional<PolicyFormat.Policy> value(Fits fits) {
        return Optional.ofNullable(settings.plan().earlier())
                .filter(earlier -> earlier.result().policy().isPresent())
                .map(earlier -> value(fits, earlier));
    }

    private PolicyFormat.Policy value(Fits fits, Plan.Earlier earlier) {
        var stored = earlier.result().policy().orElseThrow();
        Cohort cohort = fits.split().cohort();
        Scores scores = fits.scores();
        Study study = scores.study();
        int[] rows = fits.split().trainingRows();
        RecordedCosts recorded = RecordedCosts.read(settings.choices().costs(), cohort);
        Costs costs = Costs.learn(
                recorded, fits.found(), rows, study.covariates(), options.get(EngineOptions.MIN_ROWS), workers);
        Rewards gross = Rewards.gross(scores, settings.choices().worth(settings));
        Rewards net = gross.less(1, costs.scores(recorded, scores));
        int[] actions = new StoredFinding(earlier, settings).actions(cohort);
        int single = StoredFinding.arm(stored.single(), cohort);
        double[] earned = net.earned(actions);
        List<double[]> spending = new Budget(study, rows, costs.expected(), null).spending;
        return new PolicyFormat.Policy(
                PolicySection.figure(net.mean(earned)),
                PolicySection.figure(
                        net.mean(Vectors.along(earned, net.byAction().get(single), -stored.singleShare()))),
                stored.single(),
                stored.singleShare(),
                Policy.shareTreated(actions, net),
                stored.budget().orElse(Double.NaN),
                Vectors.mean(Vectors.of(actions.length, row -> spending.get(actions[row])[row]), study.weights()),
                recorded.stated(),
                settings.highIsBest() ? "high" : "low",
                Objects.requireNonNullElse(settings.choices().value(), Double.NaN),
                Optional.of(recorded.paid()).filter(arms -> !arms.isEmpty()),
                Policy.breakEven(actions, gross).map(PolicySection::figure),
                Optional.empty(),
                Optional.empty());
    }
}
