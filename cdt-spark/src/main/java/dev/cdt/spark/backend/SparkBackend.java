package dev.cdt.spark.backend;

import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Copies;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.pipeline.Backend;
import dev.cdt.engine.pipeline.Counter;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.sim.method.Fit;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.jobs.Parcel;
import dev.cdt.spark.jobs.Roster;
import dev.cdt.spark.rows.Frame;
import dev.cdt.spark.sampling.Assignment;
import dev.cdt.spark.sampling.Sampling;
import dev.cdt.spark.sampling.Survey;
import dev.cdt.spark.sampling.UniqueIds;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** A Dataset as the engine's backend: a sample on the driver, and the engine's work as Spark jobs. */
public final class SparkBackend implements Backend {
    private final Jobs jobs;
    private final Frame frame;
    private final int sampleRows;
    private final Survey survey;
    private final Assignment assignment;
    private final Sampling.Drawn drawn;

    /** Checks every row, and draws the sample. */
    public SparkBackend(Jobs jobs, Frame frame, int sampleRows) {
        this.jobs = jobs;
        this.frame = frame;
        this.sampleRows = sampleRows;
        List<String> candidates =
                frame.reading().candidates(frame.names(), frame.id().orElse(null));
        survey = Survey.take(frame, candidates, jobs);
        assignment = survey.assignment(frame.reading(), sampleRows);
        frame.id().ifPresent(id -> UniqueIds.check(frame, id, survey.counter(), jobs));
        drawn = Sampling.draw(frame, candidates, survey, assignment, jobs);
    }

    @Override
    public Sample sample() {
        return drawn.sample();
    }

    @Override
    public String version() {
        return jobs.spark().version();
    }

    @Override
    public Map<String, String> options() {
        Map<String, String> options = new HashMap<>(Map.of("spark.sampleRows", Integer.toString(sampleRows)));
        frame.id().ifPresent(id -> options.put("spark.id", id));
        return options;
    }

    @Override
    public <T> Items<T> score(List<String> covariates, Score<T> work, T more) {
        Broadcast<Parcel<Score<T>>> shared = jobs.spark().broadcast(Parcel.of(work));
        Counter counter = survey.counter();
        Assignment split = assignment;
        JavaRDD<Tuple2<Long, Parcel<T>>> scored = frame.read(frame.rolesAnd(covariates))
                .map(batch -> {
                    Counter.Used used = batch.used(counter);
                    int[] part = split.part(true, batch, used);
                    return new Tuple2<>(
                            batch.fingerprint(used, part),
                            Parcel.of(shared.value().open().apply(used, part, Jobs.taskWorkers())));
                })
                .persist(StorageLevel.DISK_ONLY());
        Items<T> items = new RddItems<>(
                jobs,
                scored.map(Tuple2::_2)
                        .union(jobs.spark().parallelize(new ArrayList<>(List.of(Parcel.of(more))), 1))
                        .map(Parcel::open),
                () -> {
                    scored.unpersist(false);
                    shared.unpersist(false);
                });
        try {
            List<Long> fingerprints = jobs.collect("Scoring the held-out rows", scored.map(Tuple2::_1));
            survey.requireSameRows(fingerprints.stream().reduce(drawn.fingerprint(), Long::sum));
            return items;
        } catch (RuntimeException e) {
            items.close();
            throw e;
        }
    }

    @Override
    public <T> List<Optional<T>> fit(List<String> teachers, Study training, Plugins plugins, Fit<T> work) {
        Broadcast<Parcel<Fitting<T>>> shared =
                jobs.spark().broadcast(Parcel.of(new Fitting<>(work, PackedStudy.of(training), Roster.of(plugins))));
        try {
            JavaRDD<Parcel<List<T>>> fits = jobs.spark()
                    .parallelize(new ArrayList<>(teachers), teachers.size())
                    .map(id -> Parcel.of(shared.value().open().fit(id)));
            return jobs.collect("Fitting teachers " + Words.list(teachers), fits).stream()
                    .map(fit -> fit.open().stream().findFirst())
                    .toList();
        } finally {
            shared.destroy();
        }
    }

    private record Fitting<T>(Fit<T> work, PackedStudy training, Roster roster) implements Serializable {
        /** The one fit, or none if this executor lacks a plugin. */
        List<T> fit(String id) {
            Plugins plugins = Plugins.installed();
            boolean lacks = roster.lacking(plugins).stream()
                    .anyMatch(lacked -> lacked.equals(Copies.original(id))
                            || roster.regressors().contains(lacked));
            return lacks ? List.of() : List.of(work.apply(id, training.unpack(), plugins, Jobs.taskWorkers()));
        }
    }

    private record RddItems<T>(Jobs jobs, JavaRDD<T> items, Runnable free) implements Items<T> {
        @Override
        public <S> S fold(String stage, Start<S> start, Add<S, T> add, Add<S, S> merge) {
            return jobs.fold(stage, items, start, add, merge);
        }

        @Override
        public <P> Items<P> regroup(Divide<T, P> divide, Add<P, P> merge) {
            JavaRDD<P> parts = items.flatMapToPair(item -> divide.apply(item).entrySet().stream()
                            .map(part -> new Tuple2<>(part.getKey(), part.getValue()))
                            .iterator())
                    .reduceByKey(
                            (whole, part) -> {
                                merge.accept(whole, part);
                                return whole;
                            },
                            items.getNumPartitions())
                    .values();
            return new RddItems<>(jobs, parts, free);
        }

        @Override
        public void close() {
            free.run();
        }
    }
}
