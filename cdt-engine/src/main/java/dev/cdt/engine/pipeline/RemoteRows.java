package dev.cdt.engine.pipeline;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Cluster;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.Units;
import dev.cdt.engine.inference.RowScorer;
import dev.cdt.engine.pipeline.BatchScorer.Remarks;
import dev.cdt.engine.pipeline.BatchScorer.Scored;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.scores.Propensities;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A training sample in memory, and held-out rows that a backend scores and sums. */
final class RemoteRows implements RowSource {
    private final Backend backend;
    private final Cohort sample;
    private final List<String> clusters;
    private final Journal journal;
    private @Nullable Remarks remarks;

    /** The clusters are the sample's, by the names that other processes know them by. */
    RemoteRows(Backend backend, Cohort sample, List<String> clusters, Journal journal) {
        this.backend = backend;
        this.sample = sample;
        this.clusters = clusters;
        this.journal = journal;
    }

    @Override
    public Split sample() {
        return Split.of(sample, row -> false);
    }

    @Override
    public Units units(ScoredRows inMemory, Optional<RowScorer> others) {
        RowScorer scorer = others.orElseThrow();
        Backend.Items<Scored> batches = score(scorer, new Scored(inMemory, clusters, new Remarks()));
        // A cluster's rows may lie in any batches.
        Backend.Items<Cluster> whole = batches.regroup(Scored::byCluster, Cluster::add);
        return new Units() {
            @Override
            public <S extends Sum<S>> S sum(String stage, Start<S> start) {
                if (remarks == null) {
                    remarks = heed(batches, scorer.scorer().clip());
                }
                return clusters.isEmpty()
                        ? batches.fold(
                                stage,
                                start::get,
                                (sum, batch) -> batch.rows().rows().forEachRemaining(sum::add),
                                Sum::merge)
                        : whole.fold(stage, start::get, Sum::add, Sum::merge);
            }

            @Override
            public void close() {
                batches.close();
            }
        };
    }

    @Override
    public Covariate describe(Column column) {
        Covariate inSample = Covariate.of(column);
        return inSample.and(Objects.requireNonNull(remarks).covariates.getOrDefault(column.name(), inSample));
    }

    private Backend.Items<Scored> score(RowScorer scorer, Scored training) {
        Table covariates = sample.study().covariates();
        Map<String, List<String>> categories = covariates.columns().stream()
                .filter(Column::isCategorical)
                .collect(Collectors.toMap(Column::name, Column::levels));
        try {
            return backend.score(
                    covariates.names(),
                    new BatchScorer(sample.census(), covariates.names(), categories, scorer),
                    training);
        } catch (UncheckedIOException e) {
            String regressor = journal.options().getOrDefault("nuisance.regressor", "");
            throw new InputException(
                    regressor.isEmpty()
                            ? "The outcome or propensity model is not serializable, so it cannot be sent to the executors: "
                                    + e.getCause() + ". Make that class Serializable."
                            : "The models of regressor " + Words.quoted(regressor)
                                    + " are not serializable, so they cannot be sent to the executors. Drop --set nuisance.regressor, or choose another.",
                    e);
        }
    }

    private Remarks heed(Backend.Items<Scored> batches, Propensities.Clip clip) {
        Remarks all = batches.fold(
                "Describing the held-out rows",
                Remarks::new,
                (sum, batch) -> sum.merge(batch.remarks()),
                Remarks::merge);
        if (all.clipped > 0) {
            journal.warn(clip.describe(all.clipped, "held-out row")
                    + " Any other count of clipped rows is of the training sample.");
        }
        all.covariates.values().stream()
                .filter(Covariate::hasUnlisted)
                .forEach(covariate -> journal.warn("Column " + Words.quoted(covariate.name())
                        + " has categories that the training sample lacks. They go where"
                        + " missing values go. Group its categories to have a say in this."));
        return all;
    }
}
