package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.diagnostics.DesignCheck;
import dev.cdt.engine.document.Census;
import dev.cdt.engine.document.Learned;
import dev.cdt.engine.document.ResultDocument;
import dev.cdt.engine.document.RowTable;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.Estimation;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.intake.Intake;
import dev.cdt.engine.nuisance.Outcomes;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.nuisance.Propensities;
import dev.cdt.engine.nuisance.PropensitySource;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.split.ArmCounts;
import dev.cdt.engine.split.HonestSplit;
import dev.cdt.engine.split.Split;
import dev.cdt.engine.subgroups.SmallSubgroups;
import dev.cdt.engine.subgroups.SplitTree;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** One analysis, from the user's table to its result. */
public final class Pipeline {
    private final Run run;
    private final Intake intake;
    private final HonestSplit honestSplit;
    private final PropensitySource propensitySource;
    private final DesignCheck designCheck;
    private final Discovery discovery;
    private final Estimation estimation;

    @Inject
    Pipeline(
            Run run,
            Intake intake,
            HonestSplit honestSplit,
            PropensitySource propensitySource,
            DesignCheck designCheck,
            Discovery discovery,
            Estimation estimation) {
        this.run = run;
        this.intake = intake;
        this.honestSplit = honestSplit;
        this.propensitySource = propensitySource;
        this.designCheck = designCheck;
        this.discovery = discovery;
        this.estimation = estimation;
    }

    public Result run(Table table) {
        Cohort cohort = intake.prepare(table);
        estimation.estimator(cohort.study());
        Split split = honestSplit.split(cohort);
        Propensities propensities = propensitySource.find(cohort, split);
        Optional<Comparability> comparability = designCheck.check(cohort.study(), split, propensities);

        Findings findings = discovery.discover(split.training(), propensities.training());

        RuleSet rules = SmallSubgroups.merge(findings.rules(), leafCounter(split.holdout()), run::warn);
        Predictions predictions = forAllRows(split, propensities, findings);
        Estimates estimates =
                estimation.estimate(rules, cohort.study(), predictions, split.holdoutRows(), split.holdout());

        Learned learned = new Learned(
                split.training(), findings.choice(), findings.teacherEffects(), findings.hasSubgroups(), rules);
        return new ResultDocument(run, Census.of(cohort, split), learned, estimates, comparability)
                .toResult()
                .withUsedRows(RowTable.of(cohort, split, learned));
    }

    private static Function<SplitTree, List<ArmCounts>> leafCounter(Study holdout) {
        Function<int[], ArmCounts> counter = ArmCounts.counter(holdout);
        return tree -> tree.route(holdout.covariates(), Vectors.allRows(holdout.rowCount())).stream()
                .map(counter)
                .toList();
    }

    /** Out of fold for the training rows, and from the training rows' models for the held-out ones. */
    private Predictions forAllRows(Split split, Propensities propensities, Findings findings) {
        return Predictions.lazily(() -> split.join(propensities.training(), propensities.holdout()), () -> {
            Outcomes training = findings.predictions().outcomes().get();
            Outcomes holdout =
                    findings.outcomeModel().get().predict(split.holdout().covariates(), run.workers());
            return new Outcomes(
                    split.join(training.control(), holdout.control()),
                    split.join(training.treated(), holdout.treated()));
        });
    }
}
