package dev.cdt.api;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The executor that an analysis and its plugins share. Loops may nest: the calling thread always takes part, and others
 * join it while the thread budget allows. Thread-safe, with nothing to close.
 *
 * <p>Tasks run in no fixed order. To get the same numbers at any thread count, seed a task from its index, let it write
 * to its own slot, and add the slots up afterwards in index order.
 */
public final class Workers {
    private final int threads;
    private final BooleanSupplier cancelled;
    private final AtomicInteger spareThreads;

    private Workers(int threads, BooleanSupplier cancelled) {
        if (threads < 1) {
            throw new InputException("The number of threads is " + threads + ". Use 1 or more.");
        }
        this.threads = threads;
        this.cancelled = cancelled;
        this.spareThreads = new AtomicInteger(threads - 1);
    }

    public static Workers of(int threads) {
        return new Workers(threads, () -> false);
    }

    /** Workers that stop once {@code cancelled} says so. It is polled often, from any thread. */
    public static Workers of(int threads, BooleanSupplier cancelled) {
        return new Workers(threads, cancelled);
    }

    /** The most threads that work at once. Never let it change a result. */
    public int threads() {
        return threads;
    }

    /**
     * Call this at least once a second in long work. Loops call it before each task.
     *
     * @throws CancellationException if the analysis was cancelled or this thread interrupted
     */
    public void checkCancelled() {
        if (cancelled.getAsBoolean() || Thread.currentThread().isInterrupted()) {
            throw new CancellationException("The analysis was cancelled.");
        }
    }

    /** Runs tasks 0 to {@code count - 1} and waits. If any fail, rethrows the failure with the lowest index. */
    public void forEach(int count, IntConsumer task) {
        forEach(count, () -> task, IntConsumer::accept);
    }

    /**
     * As {@link #forEach(int, IntConsumer)}, handing each task scratch space that no running task shares.
     *
     * @return the scratch spaces that were made; how many, and which tasks each saw, varies between runs
     */
    public <S> List<S> forEach(int count, Supplier<S> scratch, ObjIntConsumer<S> task) {
        return new ParallelLoop<>(this, spareThreads, count, scratch, task).run();
    }

    /** Runs tasks 0 to {@code count - 1} and returns their results, which must not be null, in that order. */
    public <T> List<T> map(int count, IntFunction<T> task) {
        Map<Integer, T> results = new ConcurrentHashMap<>();
        forEach(count, index -> results.put(index, task.apply(index)));
        return IntStream.range(0, count).mapToObj(results::get).toList();
    }
}
