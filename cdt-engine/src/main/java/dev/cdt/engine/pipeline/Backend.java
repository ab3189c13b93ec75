package dev.cdt.engine.pipeline;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.plugin.Plugins;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Rows that lie in other processes, as Spark's do. A backend reads and splits them, and carries the engine's work to them.
 * It need not know what that work is, or what it returns.
 */
public interface Backend {
    /** Starts a sum, in any process. */
    interface Start<S> extends Supplier<S>, Serializable {}

    /** Adds an item, or another sum, to a sum. */
    interface Add<S, T> extends BiConsumer<S, T>, Serializable {}

    /** Divides an item into parts, each under a key. */
    interface Divide<T, P> extends Function<T, Map<String, P>>, Serializable {}

    /** Work on some of a batch's used rows, which are given as indices among those. */
    interface Score<T> extends Serializable {
        T apply(Counter.Used batch, int[] rows, Workers workers);
    }

    /** One candidate teacher's fit, with the plugins and threads of the process that it runs in. */
    interface Fit<T> extends Serializable {
        T apply(String teacher, Study training, Plugins plugins, Workers workers);
    }

    /** Items that stay where they were made. */
    interface Items<T> {
        /** Sums them, in an order that repeats. */
        <S> S fold(String stage, Start<S> start, Add<S, T> add, Add<S, S> merge);

        /** Their parts, of which those that share a key are merged. */
        <P> Items<P> regroup(Divide<T, P> divide, Add<P, P> merge);

        /** Frees what was kept. */
        void close();
    }

    /**
     * The training rows, in an order that repeats.
     *
     * @param all the count of every row, in the sample or not
     * @param table the columns that have a role or that the plan tests, the candidates and the unused ones; without rows, it may have none
     * @param candidates as {@link Reading#candidates} gave them
     * @param unused the columns that only the checks see
     * @param levels the categories that a candidate has in all used rows, unless they are too many
     * @param bounded whether the limit on the sample, not the user's share, set its size
     */
    record Sample(
            Counter all,
            Table table,
            List<String> candidates,
            List<String> unused,
            Map<String, List<String>> levels,
            boolean bounded) {}

    Sample sample();

    /** The backend's version, for the provenance. */
    String version();

    /** The backend's own options, for the provenance. */
    Map<String, String> options();

    /**
     * Scores each batch's held-out rows once, and keeps the results with one more item.
     *
     * @throws UncheckedIOException if the work is not serializable
     */
    <T> Items<T> score(List<String> covariates, Score<T> work, T more);

    /** Fits the teachers side by side. A result is empty if its process lacks that teacher or a regressor of these plugins. */
    <T> List<Optional<T>> fit(List<String> teachers, Study training, Plugins plugins, Fit<T> work);
}
