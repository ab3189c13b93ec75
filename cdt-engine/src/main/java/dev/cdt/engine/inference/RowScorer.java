package dev.cdt.engine.inference;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.scores.Scorer;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.Map;

/**
 * Turns held-out rows in another process into what is summed.
 *
 * @param options the user's, for the estimator
 */
public record RowScorer(
        Scorer scorer,
        Class<? extends MergeableEstimator> estimator,
        Map<String, String> options,
        String recipe,
        Groups groups)
        implements Serializable {
    /** Takes the rows' propensities before they are clipped. */
    public ScoredRows score(Study rows, double[] propensities, Workers workers) throws ReflectiveOperationException {
        Context shared = Context.builder()
                .options(options)
                .recipe(recipe)
                .workers(workers)
                .build();
        MergeableEstimator plugin = estimator.getConstructor().newInstance();
        PluginCall<Estimator> call = new PluginCall<>(plugin, "Estimator " + Words.quoted(plugin.id()), shared);
        Scores scored = scorer.score(rows, propensities, workers);
        return new ScoredRows(scored, scores(call, plugin, scored), groups, Vectors.allRows(rows.rowCount()));
    }

    /** The estimator sees no covariates, so that it cannot depend on which rows come together. */
    public static ArmScores scores(PluginCall<Estimator> call, MergeableEstimator plugin, Scores rows) {
        Study bare = rows.study().withCovariates(rows.study().covariates().withColumns(List.of()));
        ArmScores scores = call.guard(
                () -> plugin.scores(bare, rows.addTo(call.shared().toBuilder()).build()));
        if (scores.rowCount() != bare.rowCount()) {
            throw call.fault("scored " + scores.rowCount() + " of " + bare.rowCount() + " rows");
        }
        return scores;
    }
}
