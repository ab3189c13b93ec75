package dev.cdt.spark.jobs;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.engine.pipeline.Backend.Add;
import dev.cdt.engine.pipeline.Backend.Start;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.stage.ProgressListener;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.apache.spark.FutureAction;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.jdk.javaapi.CollectionConverters;
import scala.runtime.AbstractFunction1;
import scala.runtime.BoxedUnit;

/**
 * Runs Spark jobs with progress and cancellation. Sums come back as the results of tasks, never through accumulators,
 * so a task that is retried counts once.
 */
public record Jobs(JavaSparkContext spark, Workers workers, ProgressListener listener) {
    /** With more partitions than this, executors merge runs of them first. */
    private static final int MOST_RESULTS = 128;

    private static final long POLL_MILLISECONDS = 200;

    /** A summary, or why the input is refused. Spark would retry a task that threw, to no purpose. */
    private record Partial<S>(
            int index, @Nullable S summary, @Nullable String refusal) implements Serializable {}

    /** Inside a task: the cores that Spark gave it, which stop when it is killed. */
    @SuppressWarnings("deprecation") // Threads come whole, and its successor counts fractions of a core.
    public static Workers taskWorkers() {
        TaskContext task = TaskContext.get();
        return Workers.of(Math.max(1, task.cpus()), task::isInterrupted);
    }

    /** Summarises each partition, and merges the summaries in the partitions' order, so that a rerun rounds alike. */
    public <T, S> S fold(String stage, JavaRDD<T> items, Start<S> empty, Add<S, T> add, Add<S, S> merge) {
        JavaRDD<Parcel<Partial<S>>> partials = items.mapPartitionsWithIndex(
                (index, partition) -> List.of(Parcel.of(summarise(index, partition, empty, add)))
                        .iterator(),
                false);
        int run = (items.getNumPartitions() + MOST_RESULTS - 1) / MOST_RESULTS;
        if (run > 1) {
            partials = JavaPairRDD.fromJavaRDD(
                            partials.map(parcel -> new Tuple2<>(parcel.open().index() / run, parcel)))
                    .groupByKey(MOST_RESULTS)
                    .map(group -> Parcel.of(merge(group._2(), merge)));
        }
        List<Parcel<Partial<S>>> results = collect(stage, partials);
        if (results.isEmpty()) {
            results = collect(
                    stage,
                    spark.parallelize(List.of(0), 1).map(index -> Parcel.of(new Partial<>(index, empty.get(), null))));
        }
        Partial<S> whole = merge(results, merge);
        if (whole.refusal() != null) {
            throw new InputException(whole.refusal());
        }
        return Objects.requireNonNull(whole.summary());
    }

    /** All the items, in order. */
    public <T> List<T> collect(String stage, JavaRDD<T> items) {
        Map<Integer, List<T>> byPartition = new TreeMap<>();
        forEachPartition(stage, items, byPartition::put);
        return byPartition.values().stream().flatMap(List::stream).toList();
    }

    /** Hands each partition's index and items to this thread, once, as soon as its task has succeeded. */
    public <T> void forEachPartition(String stage, JavaRDD<T> items, BiConsumer<Integer, List<T>> consumer) {
        workers.checkCancelled();
        listener.progress(stage, 0);
        int partitions = items.getNumPartitions();
        BlockingQueue<Map.Entry<Integer, List<T>>> arrivals = new LinkedBlockingQueue<>();
        FutureAction<Boolean> job = spark.sc()
                .<T, List<T>, Boolean>submitJob(
                        items.rdd(),
                        new ToList<>(),
                        CollectionConverters.asScala(IntStream.range(0, partitions)
                                        .<Object>mapToObj(index -> index)
                                        .toList())
                                .toSeq(),
                        (index, list) -> {
                            arrivals.add(Map.entry((Integer) index, list));
                            return BoxedUnit.UNIT;
                        },
                        () -> true);
        try {
            int done = 0;
            while (done < partitions) {
                Map.Entry<Integer, List<T>> arrival = arrivals.poll(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
                if (arrival != null) {
                    consumer.accept(arrival.getKey(), arrival.getValue());
                    listener.progress(stage, (double) ++done / partitions);
                } else if (job.isCompleted() && job.value().get().isFailure()) {
                    throw explain(stage, job.value().get().failed().get());
                }
                workers.checkCancelled();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("The analysis was cancelled.");
        } finally {
            if (!job.isCompleted()) {
                job.cancel();
            }
        }
    }

    private static final class ToList<T> extends AbstractFunction1<scala.collection.Iterator<T>, List<T>>
            implements Serializable {
        private static final long serialVersionUID = 1;

        @Override
        public List<T> apply(scala.collection.Iterator<T> items) {
            List<T> list = new ArrayList<>();
            CollectionConverters.asJava(items).forEachRemaining(list::add);
            return list;
        }
    }

    private static RuntimeException explain(String stage, Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof InputException || cause instanceof PluginException) {
                return (RuntimeException) cause;
            }
        }
        String reason = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
        return new IllegalStateException("Spark failed at \"" + stage + "\": " + reason, failure);
    }

    private static <T, S> Partial<S> summarise(int index, Iterator<T> items, Start<S> empty, Add<S, T> add) {
        S summary = empty.get();
        try {
            while (items.hasNext()) {
                add.accept(summary, items.next());
            }
        } catch (InputException e) {
            return new Partial<>(index, null, e.getMessage());
        }
        return new Partial<>(index, summary, null);
    }

    private static <S> Partial<S> merge(Iterable<Parcel<Partial<S>>> parcels, Add<S, S> merge) {
        List<Partial<S>> parts = new ArrayList<>();
        parcels.forEach(parcel -> parts.add(parcel.open()));
        parts.sort(Comparator.comparingInt(Partial::index));
        for (Partial<S> part : parts) {
            if (part.refusal() != null) {
                return part;
            }
        }
        S whole = Objects.requireNonNull(parts.get(0).summary());
        parts.stream().skip(1).forEach(part -> merge.accept(whole, Objects.requireNonNull(part.summary())));
        return parts.get(0);
    }
}
