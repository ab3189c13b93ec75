package dev.cdt.spark.sums;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimator;
import dev.cdt.engine.estimators.MergeableEstimator;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.Estimation;
import dev.cdt.engine.nuisance.Outcomes;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.nuisance.Propensities;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.pipeline.Findings;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.settings.Settings;
import dev.cdt.engine.split.ArmCounts;
import dev.cdt.engine.split.HonestSplit;
import dev.cdt.engine.subgroups.SmallSubgroups;
import dev.cdt.engine.wording.Words;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.jobs.Parcel;
import dev.cdt.spark.rows.Categories;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.sampling.Assignment;
import dev.cdt.spark.sampling.Columns;
import dev.cdt.spark.sampling.Sampling;
import dev.cdt.spark.sampling.Survey;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Estimates effects from sums that the executors form: each subgroup's in its held-out rows, the overall one in all. */
public final class SummedEstimation {
    /** What the driver holds once the training rows have been used. */
    public record Training(
            Survey survey,
            Assignment assignment,
            Sampling.Drawn sample,
            Propensities propensities,
            Findings findings) {}

    /**
     * What the held-out rows gave.
     *
     * @param rules after small subgroups were merged
     * @param withMissing the covariates that some held-out row lacks
     * @param notIndicators the covariates that some held-out row has as other than 0 or 1
     */
    public record HeldOut(
            RuleSet rules, Estimates estimates, ArmCounts counts, Set<String> withMissing, Set<String> notIndicators) {}

    private final Run run;
    private final Jobs jobs;
    private final Estimation estimation;
    private final HonestSplit split;

    @Inject
    SummedEstimation(Run run, Jobs jobs, Estimation estimation, HonestSplit split) {
        this.run = run;
        this.jobs = jobs;
        this.estimation = estimation;
        this.split = split;
    }

    /** Refuses an estimator that needs all of a subgroup's rows in one place. */
    public static MergeableEstimator mergeable(Settings settings, Plugins plugins) {
        String id = settings.estimator();
        if (plugins.get(Estimator.class, id) instanceof MergeableEstimator mergeable) {
            return mergeable;
        }
        throw new InputException("Estimator " + Words.quoted(id) + " cannot be merged from partial sums, so it does not"
                + " run on Spark. Use --estimator aipw or, in a randomised trial, dim.");
    }

    public HeldOut estimate(Frame frame, Training training) {
        Study study = training.sample().training();
        estimation.estimator(study);
        Optional<Outcomes> outcomes = outcomesIfNeeded(study, training.findings());
        Scorer scorer = scorer(training, outcomes.isPresent());
        ScoredRows trainingRows = new ScoredRows(
                scorer.weighed(training.sample().asGiven()),
                training.propensities().training(),
                outcomes.orElseGet(() -> Scorer.noOutcomes(study.rowCount())),
                Groups.Membership.ofTraining(study.rowCount()),
                training.sample().clusters().orElse(Scorer.NO_CLUSTERS),
                new Remarks());
        Broadcast<Parcel<Scorer>> shipped = jobs.spark().broadcast(pack(scorer));
        Tally.Inputs inputs = new Tally.Inputs(
                frame.read(Columns.rolesAnd(scorer.covariates(), run)),
                shipped,
                trainingRows,
                estimator(),
                study.isClustered());
        // Each merger of a small subgroup sends rows down other branches, and so takes a tally of its own.
        Map<Groups, Tally> tallies = new HashMap<>();
        Function<RuleSet, Tally> under = rules -> tallies.computeIfAbsent(
                new Groups(rules.rules(), rules.isPartition()), groups -> new Tally(jobs, inputs, groups));
        try {
            Tally first = under.apply(training.findings().rules());
            check(first, training);
            RuleSet rules = SmallSubgroups.merge(
                    training.findings().rules(),
                    tree -> under.apply(tree.toRules()).ruleCounts(),
                    run::warn);
            warn(first.remarks(), scorer.clip());
            return new HeldOut(
                    rules,
                    under.apply(rules).estimate(run),
                    first.totals().counts(Groups.HELD_OUT),
                    first.remarks().withMissing,
                    first.remarks().notIndicators);
        } finally {
            tallies.values().forEach(Tally::close);
            shipped.unpersist(false);
        }
    }

    private MergeableEstimator estimator() {
        return mergeable(run.settings(), run.plugins());
    }

    /** The training rows' outcome predictions, if the estimator asks for them. Else no outcome model need be fitted. */
    private Optional<Outcomes> outcomesIfNeeded(Study study, Findings findings) {
        AtomicReference<@Nullable Outcomes> asked = new AtomicReference<>();
        Predictions watched = new Predictions(findings.predictions().propensities(), () -> {
            Outcomes outcomes = findings.predictions().outcomes().get();
            asked.set(outcomes);
            return outcomes;
        });
        estimator().scores(study, watched.addTo(Context.builder()).build());
        return Optional.ofNullable(asked.get());
    }

    private Scorer scorer(Training training, boolean withOutcomes) {
        Table covariates = training.sample().training().covariates();
        return new Scorer(
                run.settings().roles(),
                training.survey().arms(),
                training.assignment(),
                training.survey().largestWeight(),
                covariates.names(),
                covariates.columns().stream()
                        .filter(Column::isCategorical)
                        .collect(Collectors.toMap(Column::name, column -> new Categories(column.levels()))),
                training.propensities().clip(),
                training.propensities().model().orElse(null),
                withOutcomes ? training.findings().outcomeModel().get() : null);
    }

    private Parcel<Scorer> pack(Scorer scorer) {
        try {
            return Parcel.of(scorer);
        } catch (UncheckedIOException e) {
            throw new InputException(
                    "The models of regressor " + Words.quoted(run.get(EngineOptions.NUISANCE_REGRESSOR))
                            + " are not serializable, so they cannot be sent to the executors. Drop --set nuisance.regressor, or"
                            + " choose another.",
                    e);
        }
    }

    private void check(Tally tally, Training training) {
        training.survey().requireSameRows(training.sample().fingerprint() + tally.remarks().fingerprint);
        Totals totals = tally.totals();
        HonestSplit.requireWholeClusters(
                training.sample().training().clusterCount() + totals.units(Groups.HELD_OUT),
                totals.units(Groups.OVERALL));
        split.checkHoldout(totals.counts(Groups.HELD_OUT), totals.units(Groups.HELD_OUT));
    }

    private void warn(Remarks remarks, Propensities.Clip clip) {
        if (remarks.clipped > 0) {
            run.warn("Clipped the propensities of " + Words.count(remarks.clipped, "held-out row") + " to between "
                    + Words.rounded(clip.lower()) + " and " + Words.rounded(clip.upper())
                    + ". Any other count of clipped rows is of the training sample.");
        }
        for (String name : new TreeSet<>(remarks.withUnknownCategories)) {
            run.warn("Column " + Words.quoted(name) + " has categories that the training sample lacks. They go where"
                    + " missing values go. Group its categories to have a say in this.");
        }
    }
}
