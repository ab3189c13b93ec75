package dev.cdt.spark.sums;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Cluster;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.Unit;
import dev.cdt.engine.estimand.Units;
import dev.cdt.engine.inference.RowScorer;
import dev.cdt.engine.pipeline.Backend;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.jobs.Parcel;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.sampling.Assignment;
import dev.cdt.spark.sampling.Sampling;
import dev.cdt.spark.sampling.Survey;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** What Spark gives the pipeline: a sample to learn from, and sums over it and the rows that the executors score. */
public final class SparkBackend implements Backend {
    private final Jobs jobs;
    private final Journal journal;
    private final Frame frame;
    private final Survey survey;
    private final Assignment assignment;
    private final Sampling.Drawn sample;
    private @Nullable Remarks remarks;

    public SparkBackend(
            Jobs jobs, Journal journal, Frame frame, Survey survey, Assignment assignment, Sampling.Drawn sample) {
        this.jobs = jobs;
        this.journal = journal;
        this.frame = frame;
        this.survey = survey;
        this.assignment = assignment;
        this.sample = sample;
    }

    @Override
    public Split sample() {
        return Split.of(sample.cohort(), row -> false);
    }

    @Override
    public Units units(ScoredRows inMemory, Optional<RowScorer> others) {
        Table covariates = sample.cohort().study().covariates();
        Broadcast<Parcel<BatchScorer>> scorer = jobs.spark().broadcast(pack(covariates, others.orElseThrow()));
        JavaRDD<Parcel<BatchScorer.Scored>> heldOut = frame.read(frame.rolesAnd(covariates.names()))
                .map(batch -> Parcel.of(scorer.value().open().score(batch, Jobs.taskWorkers())))
                .persist(StorageLevel.DISK_ONLY());
        BatchScorer.Scored training = new BatchScorer.Scored(inMemory, sample.clusters(), new Remarks());
        JavaRDD<BatchScorer.Scored> all = heldOut.union(
                        jobs.spark().parallelize(new ArrayList<>(List.of(Parcel.of(training))), 1))
                .map(Parcel::open);
        JavaRDD<Unit> units = sample.clusters().isEmpty()
                ? all.flatMap(scored -> scored.rows().rows())
                : all.flatMapToPair(BatchScorer.Scored::byCluster)
                        .reduceByKey(Cluster::add, all.getNumPartitions())
                        .map(cluster -> cluster._2());
        return new Units() {
            @Override
            public <S extends Sum<S>> S sum(String stage, Start<S> start) {
                if (remarks == null) {
                    remarks = heed(all, others.orElseThrow().scorer().clip());
                }
                return jobs.fold(stage, units, start::get, Sum::add);
            }

            @Override
            public void close() {
                heldOut.unpersist(false);
                scorer.unpersist(false);
            }
        };
    }

    @Override
    public Covariate describe(Column column) {
        Covariate inSample = Covariate.of(column);
        return inSample.and(Objects.requireNonNull(remarks).covariates.getOrDefault(column.name(), inSample));
    }

    private Parcel<BatchScorer> pack(Table covariates, RowScorer rows) {
        Map<String, List<String>> categories = covariates.columns().stream()
                .filter(Column::isCategorical)
                .collect(Collectors.toMap(Column::name, Column::levels));
        try {
            return Parcel.of(
                    new BatchScorer(frame.roles(), survey.census(), assignment, covariates.names(), categories, rows));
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

    private Remarks heed(JavaRDD<BatchScorer.Scored> rows, Propensities.Clip clip) {
        Remarks all = jobs.fold(
                "Scoring the held-out rows", rows.map(BatchScorer.Scored::remarks), Remarks::new, Remarks::merge);
        survey.requireSameRows(sample.fingerprint() + all.fingerprint);
        if (all.clipped > 0) {
            journal.warn(clip.describe(all.clipped, "held-out row")
                    + " Any other count of clipped rows is of the training sample.");
        }
        for (String name : all.withUnknownCategories) {
            journal.warn(
                    "Column " + Words.quoted(name) + " has categories that the training sample lacks. They go where"
                            + " missing values go. Group its categories to have a say in this.");
        }
        return all;
    }
}
