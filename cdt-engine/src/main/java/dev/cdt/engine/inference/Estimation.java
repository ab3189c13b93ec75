package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import dev.cdt.engine.estimators.ArmScores;
import dev.cdt.engine.estimators.DifferenceInMeans;
import dev.cdt.engine.estimators.MergeableEstimator;
import dev.cdt.engine.estimators.ScoreSums;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.split.ArmCounts;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Runs the estimator on each subgroup's held-out rows, and on all rows together. */
public final class Estimation {
    private final Run run;

    @Inject
    Estimation(Run run) {
        this.run = run;
    }

    /** Refuses an estimator that cannot take these rows, before any time is spent on a teacher. */
    public PluginCall<Estimator> estimator(Study study) {
        PluginCall<Estimator> call =
                new PluginCall<>(run, Estimator.class, run.settings().estimator());
        call.require(Capability.WEIGHTS, study.isWeighted(), "--weight");
        call.require(Capability.CLUSTERS, study.isClustered(), "--cluster");
        if (run.settings().propensitiesVary() && !call.can(Capability.CONFOUNDING)) {
            run.warn(call.name() + " ignores the propensities, so with observational data its estimates are confounded."
                    + " Use --estimator aipw or wls.");
        }
        return call;
    }

    public Estimates estimate(RuleSet rules, Study all, Predictions forAll, int[] holdoutRows, Study holdout) {
        run.listener().progress("Estimating effects", 0);
        PluginCall<Estimator> call = estimator(all);
        Predictions predictions = forAll.select(holdoutRows);
        Estimate overall = estimate(call, all, forAll, run.seed("overall"));
        Estimate unadjusted = new DifferenceInMeans().estimate(all, run.context(Seed.of(0)));

        Function<int[], ArmCounts> counter = ArmCounts.counter(holdout);
        BiFunction<int[], Seed, Estimate> within =
                (rows, seed) -> counter.apply(rows).allowsEstimate()
                        ? estimate(call, holdout.select(rows), predictions.select(rows), seed)
                        : Estimates.UNKNOWN;
        List<int[]> rows = rules.rules().stream()
                .map(rule -> rule.rows(holdout.covariates()))
                .toList();
        List<Estimate> estimates = run.workers()
                .map(
                        rows.size(),
                        g -> within.apply(rows.get(g), run.seed("subgroup").split(g)));
        List<ArmCounts> counts = rows.stream().map(counter).toList();
        if (rules.isPartition()) {
            GroupEstimates groups = new GroupEstimates(
                    counts,
                    estimates,
                    List.of(),
                    Dependence.correlation(holdout, rows, estimates),
                    scoreSums(call.plugin(), holdout, predictions, rows));
            return Estimates.compare(overall, unadjusted, groups, run);
        }
        List<Estimate> contrasts = run.workers().map(rows.size(), g -> {
            int[] rest = Vectors.rowsWhere(
                    holdout.rowCount(),
                    rules.rules().get(g).on(holdout.covariates()).negate());
            Estimate others = within.apply(rest, run.seed("others").split(g));
            double correlation = Dependence.correlation(
                            holdout, List.of(rows.get(g), rest), List.of(estimates.get(g), others))
                    .map(matrix -> matrix[0][1])
                    .orElse(Double.NaN);
            return Dependence.difference(estimates.get(g), others, correlation);
        });
        return Estimates.compare(
                overall,
                unadjusted,
                new GroupEstimates(counts, estimates, contrasts, Optional.empty(), List.of()),
                run);
    }

    private static List<ScoreSums> scoreSums(
            Estimator estimator, Study holdout, Predictions predictions, List<int[]> groups) {
        if (!(estimator instanceof MergeableEstimator mergeable && mergeable.isMeanOfScores())) {
            return List.of();
        }
        ArmScores scores =
                mergeable.scores(holdout, predictions.addTo(Context.builder()).build());
        int[] clusters = holdout.isClustered() ? holdout.clusters() : new int[0];
        return groups.stream()
                .map(rows -> scores.spread(rows, clusters).scoreSums())
                .toList();
    }

    private static Estimate estimate(PluginCall<Estimator> call, Study rows, Predictions predictions, Seed seed) {
        Study encoded = rows.withCovariates(call.encoding(rows.covariates()).apply(rows.covariates()));
        Estimate estimate = call.guard(() -> call.plugin()
                .estimate(encoded, predictions.addTo(call.context(seed)).build()));
        if (!Double.isFinite(estimate.effect())) {
            throw call.fault("returned " + estimate.effect() + " as an effect");
        }
        estimate.influence().ifPresent(influence -> call.predictions(rows.rowCount(), () -> influence));
        return estimate;
    }
}
