package dev.cdt.testkit;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * Cancels a fit on one thread once it is under way, and measures how long it goes without asking. It counts that thread's
 * processor time, so a busy machine changes nothing.
 */
final class Canceller implements BooleanSupplier {
    private static final int POLLS_BEFORE_CANCELLING = 3;

    private final Thread thread = Thread.currentThread();
    private long last = now();
    private long longest;
    private int polls;

    @Override
    public synchronized boolean getAsBoolean() {
        if (Thread.currentThread().equals(thread)) {
            longest = longestSilence().toNanos();
            last = now();
        }
        polls++;
        return hasCancelled();
    }

    synchronized boolean hasCancelled() {
        return polls > POLLS_BEFORE_CANCELLING;
    }

    synchronized Duration longestSilence() {
        return Duration.ofNanos(Math.max(longest, now() - last));
    }

    private static long now() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }
}
