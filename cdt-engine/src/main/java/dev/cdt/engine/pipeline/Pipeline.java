package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.arms.ArmFit;
import dev.cdt.engine.checks.Checks;
import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.diagnostics.DesignCheck;
import dev.cdt.engine.diagnostics.LeakCheck;
import dev.cdt.engine.document.ResultDocument;
import dev.cdt.engine.document.RowTable;
import dev.cdt.engine.evidence.Evidence;
import dev.cdt.engine.evidence.Examination;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.Estimation;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.intake.Covariate;
import dev.cdt.engine.intake.HonestSplit;
import dev.cdt.engine.intake.Intake;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.recipe.Discovery;
import dev.cdt.engine.recipe.Learned;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scoring.Propensities;
import dev.cdt.engine.scoring.PropensitySource;
import dev.cdt.engine.scoring.Scoring;
import dev.cdt.engine.sums.RowScorer;
import dev.cdt.engine.sums.ScoredRows;
import dev.cdt.engine.sums.Units;
import dev.cdt.engine.survival.Censoring;
import dev.cdt.engine.survival.FollowUp;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;

/** One analysis, from the user's rows to its result, on one machine or on a cluster. */
public record Pipeline(
        Settings settings,
        Intake intake,
        Checks checks,
        HonestSplit honestSplit,
        Censoring censoring,
        PropensitySource propensitySource,
        DesignCheck designCheck,
        Discovery discovery,
        Estimation estimation,
        Examination examination,
        LeakCheck leakCheck,
        ResultDocument document,
        Deciding deciding,
        Workers workers) {

    @Inject
    public Pipeline {}

    /** The unused columns are for the checks alone. */
    public Result run(Table table, List<Column> unused) {
        Cohort cohort = intake.prepare(table);
        checks.run(table, unused, cohort);
        return settings.choices().isEmpty()
                ? run(inMemory(honestSplit.split(cohort)))
                : deciding.run(this, table, cohort);
    }

    public Result run(Backend backend) {
        ArmFit fit = learn(backend.sample(), 1);
        return conclude(fit, estimate(fit, fit.learned().rules(), backend), 1, backend);
    }

    static Backend inMemory(Split split) {
        return new Backend() {
            @Override
            public Split sample() {
                return split;
            }

            @Override
            public Units units(ScoredRows inMemory, Optional<RowScorer> others) {
                return inMemory;
            }
        };
    }

    /** Learns from two arms' training rows. They are one of so many contrasts with the control. */
    ArmFit learn(Split read, int contrasts) {
        estimation.estimator(read.study());
        Optional<FollowUp> followUp = censoring.allowFor(read);
        Split given = followUp.map(FollowUp::split).orElse(read);
        Propensities propensities = propensitySource.find(given);
        Optional<Comparability> comparability = designCheck.check(given.study(), propensities);
        Split split = propensities.weighted(given, settings.target());
        Learned learned = discovery.discover(
                split.training(),
                Vectors.select(propensities.values(), split.trainingRows()),
                split.searchable(),
                contrasts);
        Scoring scoring = new Scoring(split, propensities, learned.outOfFold(), learned.outcomes(), workers);
        return new ArmFit(split, followUp, propensities, comparability, learned, scoring);
    }

    Estimates estimate(ArmFit fit, RuleSet rules, Backend backend) {
        return estimation.estimate(
                rules,
                fit.learned().leeways(),
                fit.learned().level().isPresent(),
                fit.split(),
                fit.scoring(),
                groups -> fit.followUp()
                        .map(times -> times.unseenVariances(groups))
                        .orElse(group -> 0),
                backend);
    }

    Result conclude(ArmFit fit, Estimates estimates, int contrasts, Backend backend) {
        Split split = fit.split();
        Scoring scoring = fit.scoring();
        Propensities propensities = fit.propensities();
        Learned learned = fit.learned();
        Optional<Evidence> evidence = Optional.of(split)
                .filter(Split::searchable)
                .map(rows -> examination.examine(rows, scoring.scores(), contrasts));
        leakCheck.check(scoring.scores(), propensities.vary(), estimates, evidence);
        List<Covariate> covariates = split.study().covariates().columns().stream()
                .map(backend::describe)
                .toList();
        Optional<FollowUp.Summary> times = fit.followUp().map(each -> each.summarise(estimates.rules(), propensities));
        Result result = document.write(split, covariates, learned, estimates, evidence, fit.comparability(), times);
        return split.study().rowCount() < result.rows().used()
                ? result
                : result.withUsedRows(RowTable.of(split, estimates.rules(), learned.teacherEffects()));
    }
}
