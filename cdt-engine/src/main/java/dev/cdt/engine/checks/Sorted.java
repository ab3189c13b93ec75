package dev.cdt.engine.checks;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Some rows' times, from the shortest. */
final class Sorted {
    /** On a coarser scale, every step looks like an edge. */
    private static final int FEWEST_DISTINCT = 15;

    private final double[] times;

    Sorted(DoubleStream times) {
        this.times = times.sorted().toArray();
    }

    int size() {
        return times.length;
    }

    /** Counted from 0; the nearest where there is no such place. */
    double get(int place) {
        return times[Math.max(0, Math.min(times.length - 1, place))];
    }

    double last() {
        return times[times.length - 1];
    }

    double median() {
        return times[times.length / 2];
    }

    /** The interquartile range. */
    double spread() {
        return times[3 * times.length / 4] - times[times.length / 4];
    }

    int below(double time) {
        int low = 0;
        for (int high = times.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (times[middle] < time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** How many are at this time or after it. */
    int from(double time) {
        return times.length - below(time);
    }

    /** How many are at the start or after it, by less than the width. */
    int within(double start, double width) {
        return below(start + width) - below(start);
    }

    /** Whether far more are tied at the first time than at the next. */
    boolean startsWithAHeap() {
        return ties(0) > 5 + 2 * ties(ties(0));
    }

    private int ties(int place) {
        return below(Math.nextUp(get(place))) - below(get(place));
    }

    int distinct() {
        return (int) IntStream.range(0, times.length)
                .filter(i -> i == 0 || times[i - 1] < times[i])
                .count();
    }

    boolean isFine() {
        return distinct() >= FEWEST_DISTINCT;
    }

    /** With time running backwards, so that an end becomes a start. */
    Sorted mirrored() {
        return new Sorted(Arrays.stream(times).map(time -> -time));
    }

    Sorted with(Sorted more) {
        return new Sorted(DoubleStream.concat(Arrays.stream(times), Arrays.stream(more.times)));
    }
}
