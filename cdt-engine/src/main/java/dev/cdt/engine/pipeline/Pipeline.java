package dev.cdt.engine.pipeline;

import com.google.common.collect.Streams;
import com.google.inject.Inject;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.HonestSplit;
import dev.cdt.engine.design.Intake;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.discovery.Joining;
import dev.cdt.engine.discovery.Learning;
import dev.cdt.engine.evidence.Evidence;
import dev.cdt.engine.evidence.Examination;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.Estimation;
import dev.cdt.engine.inference.Estimators;
import dev.cdt.engine.inference.PlannedEstimation.Planned;
import dev.cdt.engine.policy.Policies;
import dev.cdt.engine.policy.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.stage.NewRows;
import java.util.List;
import java.util.Optional;

/** One analysis, from the user's rows to its result: any design, any kind of outcome, on one machine or on a cluster. */
public record Pipeline(
        Intake intake,
        Checks checks,
        HonestSplit honestSplit,
        Estimators estimators,
        Learning learning,
        Joining joining,
        Policies policies,
        Estimation estimation,
        Examination examination,
        PlannedRuns planned,
        ResultDocument document,
        Prediction prediction,
        Journal journal) {
    @Inject
    public Pipeline {}

    /** For rows that are all in memory. The unused columns are for the checks alone. */
    public Result run(Table table, List<Column> unused, Optional<NewRows> others) {
        Split split = honestSplit.split(checked(table, unused));
        Optional<Prediction.Checked> checked = others.map(rows -> prediction.read(rows, split));
        Analysis analysis = analyse(() -> split, planned.ofOtherOutcomes(stages -> {
            Pipeline other = stages.getInstance(Pipeline.class);
            Split own = other.honestSplit.split(other.checked(table, unused));
            return () -> own;
        }));
        Result result = document.write(analysis);
        return checked.map(rows -> prediction.addTo(result, analysis.fits(), rows))
                .orElse(result);
    }

    private Cohort checked(Table table, List<Column> unused) {
        return checks.run(table, unused, intake.prepare(table));
    }

    Result run(RowSource backend) {
        return document.write(analyse(
                backend,
                planned.ofOtherOutcomes(
                        stages -> stages.getInstance(SampleIntake.class).open())));
    }

    private Analysis analyse(RowSource backend, Planned otherOutcomes) {
        Split split = backend.sample();
        // What can be refused is, before any time is spent on a teacher.
        estimators.forRows(split.study());
        Optional<RecordedCosts> costs = policies.costs(split.cohort());

        // Only training outcomes choose the rules.
        Fits fits = learning.learn(split);
        Optional<Policies.Decision> decision = costs.map(recorded -> policies.decide(fits, recorded, backend));
        RuleSet found = decision.map(Policies.Decision::found).orElseGet(() -> joining.join(fits));

        List<Estimates> estimates = decision.map(made -> estimate(fits, made.policy(), backend))
                .orElseGet(() -> estimation.estimate(fits, found, backend));
        List<Evidence> evidence = !split.origin().searches()
                ? List.of()
                : journal.eachArm(split.treatedNames(), k -> examine(fits.arms().get(k), fits));
        List<Covariate> covariates =
                split.cohort().covariatesAsRead().map(backend::describe).toList();
        Planned named = planned.estimate(fits, estimates, backend).and(otherOutcomes);
        return new Analysis(
                fits, found, estimates, evidence, decision, covariates, named, planned.policy(fits, backend));
    }

    /** A policy's own cuts are no finding, so the subgroups are compared without them. */
    private List<Estimates> estimate(Fits fits, Policy policy, RowSource backend) {
        List<Estimates> own = estimation.estimateUnmerged(fits, policy.plan().rules(), backend);
        return policy.addedFeatures().isEmpty()
                ? own
                : Streams.zip(
                                own.stream(),
                                estimation.estimateUnmerged(fits, policy.ofEffects(), backend).stream(),
                                Estimates::comparedAs)
                        .toList();
    }

    private Evidence examine(ArmFit fit, Fits all) {
        return examination.examine(
                fit.outcome(),
                fit.estimand(),
                () -> learning.estimandOfAllRows(fit),
                fit.scoring().scores(),
                fit.search().scores(),
                fit.learned().choice().fitted(),
                fit.learned().test(),
                all.arms().size());
    }
}
