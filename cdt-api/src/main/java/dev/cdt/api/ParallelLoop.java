package dev.cdt.api;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of {@link Workers#forEach}. A thread that waits lends its place, so nested loops keep every core busy. */
final class ParallelLoop<S> {
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "cdt-worker");
        thread.setDaemon(true);
        return thread;
    });

    private final Workers workers;
    private final AtomicInteger spareThreads;
    private final int count;
    private final Supplier<S> newScratch;
    private final ObjIntConsumer<S> task;
    private final AtomicInteger next = new AtomicInteger();
    private final List<S> scratches = new ArrayList<>();
    private final List<Thread> helpers = new ArrayList<>();
    private int pendingHelpers;
    private int failedIndex = Integer.MAX_VALUE;
    private @Nullable Throwable failure;

    ParallelLoop(
            Workers workers, AtomicInteger spareThreads, int count, Supplier<S> newScratch, ObjIntConsumer<S> task) {
        this.workers = workers;
        this.spareThreads = spareThreads;
        this.count = count;
        this.newScratch = newScratch;
        this.task = task;
    }

    List<S> run() {
        work();
        awaitHelpers();
        if (failure instanceof Error error) {
            throw error;
        }
        if (failure != null) {
            throw failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
        }
        return scratches;
    }

    private void work() {
        S scratch = null;
        for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
            try {
                workers.checkCancelled();
                if (index + 1 < count) {
                    recruit();
                }
                if (scratch == null) {
                    scratch = newScratch.get();
                    keep(scratch);
                }
                task.accept(scratch, index);
            } catch (Throwable thrown) {
                fail(index, thrown);
            }
        }
    }

    private void recruit() {
        int spare = spareThreads.get();
        if (spare > 0 && spareThreads.compareAndSet(spare, spare - 1)) {
            ClassLoader loader = Thread.currentThread().getContextClassLoader();
            synchronized (this) {
                THREADS.execute(() -> help(loader));
                pendingHelpers++;
            }
        }
    }

    private void help(@Nullable ClassLoader loader) {
        Thread thread = Thread.currentThread();
        thread.setContextClassLoader(loader);
        synchronized (this) {
            helpers.add(thread);
        }
        try {
            work();
        } finally {
            thread.setContextClassLoader(null);
            spareThreads.incrementAndGet();
            synchronized (this) {
                helpers.remove(thread);
                pendingHelpers--;
                notifyAll();
            }
        }
    }

    private synchronized void keep(S scratch) {
        scratches.add(scratch);
    }

    private synchronized void fail(int index, Throwable thrown) {
        next.set(count);
        if (index < failedIndex) {
            failedIndex = index;
            failure = thrown;
        }
    }

    private synchronized void awaitHelpers() {
        if (pendingHelpers == 0) {
            return;
        }
        boolean interrupted = false;
        spareThreads.incrementAndGet();
        while (pendingHelpers > 0) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
                helpers.forEach(Thread::interrupt);
            }
        }
        spareThreads.decrementAndGet();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
