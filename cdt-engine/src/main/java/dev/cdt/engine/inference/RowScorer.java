package dev.cdt.engine.inference;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.scores.ArmScorers;
import dev.cdt.engine.scores.Scorer;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one contrast's held-out rows in another process into what is summed.
 *
 * @param everyone present if the rows are weighted to stand for those of all arms
 * @param shifts what is added to each arm's predictions; none but for rules that are given
 * @param options the user's, for the estimator
 */
record RowScorer(
        String arm,
        Scorer scorer,
        @Nullable ArmScorers everyone,
        List<RuleEffects> shifts,
        Class<? extends MergeableEstimator> estimator,
        Map<String, String> options,
        String recipe,
        Groups groups)
        implements Summing.Work {
    @Override
    public Summing.Part apply(Cohort batch, Workers workers) {
        int place = batch.census().arms().names().indexOf(arm);
        Cohort pair = batch.contrast(place);
        Study rows = everyone == null
                ? pair.study()
                : ArmScorers.forEveryone(pair.study(), batch, everyone.score(batch, workers), place);
        double[] propensities = scorer.propensities(pair, workers);
        Scores scored = shifted(scorer.score(rows, propensities, workers));
        MergeableEstimator plugin = plugin();
        PluginCall<Estimator> call = new PluginCall<>(
                plugin,
                "Estimator " + Words.quoted(plugin.id()),
                Context.builder()
                        .options(options)
                        .recipe(recipe)
                        .workers(workers)
                        .build());
        return new Summing.Part(
                pair,
                new ScoredRows(
                        scored, scores(call, plugin, levelled(call, scored)), groups, Vectors.allRows(rows.rowCount())),
                scorer.clip().count(propensities));
    }

    @Override
    public Optional<LongFunction<String>> clipping() {
        return scorer.propensityFolds().isEmpty()
                ? Optional.empty()
                : Optional.of(count -> scorer.clip().describe(count, "held-out row"));
    }

    /** An estimator that ignores the propensities gets the strata's through its weights. */
    static Scores levelled(PluginCall<Estimator> call, Scores rows) {
        return call.can(Capability.CONFOUNDING) ? rows : rows.withStudy(Strata.levelled(rows.study()));
    }

    /** The estimator sees no covariates, so that it cannot depend on which rows come together. */
    static ArmScores scores(PluginCall<Estimator> call, MergeableEstimator plugin, Scores rows) {
        Study bare = rows.study().withCovariates(rows.study().covariates().withColumns(List.of()));
        ArmScores scores = call.guard(
                () -> plugin.scores(bare, rows.addTo(call.shared().toBuilder()).build()));
        if (scores.rowCount() != bare.rowCount()) {
            throw call.fault("scored " + scores.rowCount() + " of " + bare.rowCount() + " rows");
        }
        return scores;
    }

    private Scores shifted(Scores rows) {
        return shifts.isEmpty()
                ? rows
                : Scores.of(
                        rows.study(),
                        rows.propensities(1),
                        () -> IntStream.range(0, 2)
                                .mapToObj(own -> Vectors.plus(
                                        rows.predictions(own), shifts.get(own).predict(Factor.testable(rows.study()))))
                                .toArray(double[][]::new));
    }

    private MergeableEstimator plugin() {
        try {
            return estimator.getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new PluginException("The estimator " + estimator.getName() + " could not be made: " + e + ".", e);
        }
    }
}
