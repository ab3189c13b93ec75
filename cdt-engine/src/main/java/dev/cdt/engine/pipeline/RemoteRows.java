package dev.cdt.engine.pipeline;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Cluster;
import dev.cdt.engine.estimand.Units;
import dev.cdt.engine.pipeline.BatchScorer.Remarks;
import dev.cdt.engine.pipeline.BatchScorer.Scored;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** A training sample in memory, and other rows that a backend scores and sums. */
final class RemoteRows implements RowSource {
    private final Backend backend;
    private final Split sample;
    private final Settings settings;
    private final Journal journal;
    private final Map<String, Covariate> covariates = new TreeMap<>();
    private boolean described;

    RemoteRows(Backend backend, Split sample, Settings settings, Journal journal) {
        this.backend = backend;
        this.sample = sample;
        this.settings = settings;
        this.journal = journal;
    }

    @Override
    public Split sample() {
        return sample;
    }

    @Override
    public Units units(Part inMemory, Supplier<Work> others) {
        if (!sample.cohort().isSample()) {
            return inMemory.units();
        }
        Work work = others.get();
        Backend.Items<Scored> batches = score(inMemory, work);
        // A cluster's rows may lie in any batches.
        Backend.Items<Cluster> whole = batches.regroup(Scored::byCluster, Cluster::add);
        return new Units() {
            private boolean heeded = described && work.clipping().isEmpty();

            @Override
            public <S extends Sum<S>> S sum(String stage, Start<S> start) {
                if (!heeded) {
                    heed(batches, work);
                    heeded = true;
                }
                return settings.roles().cluster() == null
                        ? batches.fold(
                                stage, start::get, (sum, batch) -> batch.rows().addEachRow(sum), Sum::merge)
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
        return inSample.and(covariates.getOrDefault(column.name(), inSample));
    }

    private Backend.Items<Scored> score(Part inMemory, Work work) {
        Table used = inMemory.rows().study().covariates();
        Map<String, List<String>> categories = used.columns().stream()
                .filter(Column::isCategorical)
                .collect(Collectors.toMap(Column::name, Column::levels));
        BatchScorer scorer = new BatchScorer(settings, sample.cohort().census(), used.names(), categories, work);
        try {
            return backend.score(used.names(), scorer, scorer.keep(inMemory, new Remarks()));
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

    private void heed(Backend.Items<Scored> batches, Work work) {
        Remarks all = batches.fold(
                "Describing the held-out rows",
                Remarks::new,
                (sum, batch) -> sum.merge(batch.remarks()),
                Remarks::merge);
        work.clipping()
                .filter(words -> all.clipped > 0)
                .ifPresent(words -> journal.warn(
                        words.apply(all.clipped) + " Any other count of clipped rows is of the training sample."));
        if (!described) {
            described = true;
            covariates.putAll(all.covariates);
            covariates.values().stream()
                    .filter(Covariate::hasUnlisted)
                    .forEach(covariate -> journal.warn("Column " + Words.quoted(covariate.name())
                            + " has categories that the training sample lacks. They go where"
                            + " missing values go. Group its categories to have a say in this."));
        }
    }
}
