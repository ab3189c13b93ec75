package dev.cdt.spark.sums;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimators.MergeableEstimator;
import dev.cdt.engine.estimators.ScoreSums;
import dev.cdt.engine.inference.Dependence;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.GroupEstimates;
import dev.cdt.engine.run.Lazy;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.split.ArmCounts;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.jobs.Parcel;
import dev.cdt.spark.rows.Batch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;

/** All used rows, scored under one set of rules and summed on the executors. Closing it frees what they keep. */
final class Tally implements AutoCloseable {
    private final Jobs jobs;
    private final Groups groups;
    private final boolean clustered;
    private final boolean meanOfScores;
    private final JavaRDD<ScoredRows> scored;
    private final JavaRDD<Unit> units;
    private final Supplier<Remarks> remarks;
    private final Supplier<Totals> totals;

    /** What does not depend on the rules. */
    record Inputs(
            JavaRDD<Batch> batches,
            Broadcast<Parcel<Scorer>> scorer,
            ScoredRows training,
            MergeableEstimator estimator,
            boolean clustered) {}

    Tally(Jobs jobs, Inputs inputs, Groups groups) {
        this.jobs = jobs;
        this.groups = groups;
        this.clustered = inputs.clustered();
        this.meanOfScores = inputs.estimator().isMeanOfScores();
        Broadcast<Parcel<Scorer>> scorer = inputs.scorer();
        Class<? extends MergeableEstimator> type = inputs.estimator().getClass();
        scored = inputs.batches()
                .map(batch -> scorer.value().open().score(batch, groups, Jobs.taskWorkers()))
                .persist(StorageLevel.DISK_ONLY());
        JavaRDD<ScoredRows> all =
                scored.union(jobs.spark().parallelize(new ArrayList<>(List.of(inputs.training())), 1));
        units = clustered
                ? all.flatMapToPair(rows -> rows.clusters(type.getConstructor().newInstance()))
                        .reduceByKey(Cluster::add, all.getNumPartitions())
                        .map(cluster -> cluster._2())
                : all.flatMap(rows -> rows.rows(type.getConstructor().newInstance()));
        int count = groups.count();
        remarks = new Lazy<>(() ->
                jobs.fold("Scoring the held-out rows", scored.map(ScoredRows::remarks), Remarks::new, Remarks::merge));
        totals = new Lazy<>(() -> jobs.fold("Summing the arms", units, () -> new Totals(count), Totals::add));
    }

    Groups groups() {
        return groups;
    }

    Remarks remarks() {
        return remarks.get();
    }

    Totals totals() {
        return totals.get();
    }

    List<ArmCounts> ruleCounts() {
        return IntStream.range(0, groups.rules().size())
                .mapToObj(rule -> totals().counts(groups.meeting(rule)))
                .toList();
    }

    Estimates estimate(Run run) {
        Totals whole = totals();
        boolean withProducts = clustered;
        Spreads spreads = jobs.fold("Estimating effects", units, () -> new Spreads(whole, withProducts), Spreads::add);
        IntFunction<Estimate> within =
                group -> whole.counts(group).allowsEstimate() ? spreads.estimate(group) : Estimates.UNKNOWN;
        int[] meeting =
                IntStream.range(0, groups.rules().size()).map(groups::meeting).toArray();
        List<Estimate> estimates = Arrays.stream(meeting).mapToObj(within).toList();
        List<Estimate> contrasts = IntStream.range(0, groups.partition() ? 0 : meeting.length)
                .mapToObj(rule -> Dependence.difference(
                        estimates.get(rule),
                        within.apply(groups.failing(rule)),
                        spreads.correlation(meeting[rule], groups.failing(rule))[0][1]))
                .toList();
        Optional<double[][]> correlation =
                groups.partition() ? Optional.of(spreads.correlation(meeting)) : Optional.empty();
        List<ScoreSums> scores = groups.partition() && meanOfScores
                ? Arrays.stream(meeting).mapToObj(spreads::scoreSums).toList()
                : List.of();
        return Estimates.compare(
                spreads.estimate(Groups.OVERALL),
                spreads.estimate(Groups.UNADJUSTED),
                new GroupEstimates(ruleCounts(), estimates, contrasts, correlation, scores),
                run);
    }

    @Override
    public void close() {
        scored.unpersist(false);
    }
}
