package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.engine.design.StoredFinding;
import dev.cdt.engine.discovery.ArmScoring;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.document.PolicyFormat;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** Values a stored result's policy on all of some new rows, none of which had a say in it. */
public record StoredPolicy(Settings settings, ArmScoring scoring, Options options, Workers workers) {
    @Inject
    public StoredPolicy {}

    /** Empty unless a result with a policy is being tested. */
    public Optional<PolicyFormat.Policy> value(Fits fits, Summing summing) {
        return Optional.ofNullable(settings.plan().earlier())
                .filter(earlier -> earlier.result().policy().isPresent())
                .map(earlier -> value(fits, earlier, summing));
    }

    private PolicyFormat.Policy value(Fits fits, Plan.Earlier earlier, Summing summing) {
        var stored = earlier.result().policy().orElseThrow();
        Cohort cohort = fits.split().cohort();
        int[] rows = fits.split().trainingRows();
        RecordedCosts recorded = RecordedCosts.read(settings.choices().costs(), cohort);
        Costs costs = Costs.learn(
                recorded,
                fits.found(),
                rows,
                cohort.study().covariates(),
                options.get(EngineOptions.MIN_ROWS),
                workers);
        StoredFinding finding = new StoredFinding(earlier, settings);
        Valuation.Worth worth = new Valuation(
                        finding::actions,
                        List.<int[]>of(Vectors.allRows(fits.scores().armCount())),
                        new Planner.Single(StoredFinding.arm(stored.single(), cohort), stored.singleShare()),
                        settings)
                .on(fits, recorded, costs, scoring, summing);
        return new PolicyFormat.Policy(
                PolicySection.figure(worth.value()),
                PolicySection.figure(worth.gain()),
                stored.single(),
                stored.singleShare(),
                worth.treatedShare(),
                stored.budget().orElse(Double.NaN),
                worth.spent(),
                recorded.stated(),
                settings.highIsBest() ? "high" : "low",
                Objects.requireNonNullElse(settings.choices().value(), Double.NaN),
                Optional.of(recorded.paid()).filter(arms -> !arms.isEmpty()),
                worth.breakEven().map(PolicySection::figure),
                Optional.empty(),
                Optional.empty());
    }
}
