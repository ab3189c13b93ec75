package dev.cdt.engine.outcome;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Cuts the time up to the horizon into periods with about equal numbers of events, so that no work grows with the number
 * of distinct times. Period k has two steps: rows can be censored at step 2k, and then have their event at step 2k + 1.
 */
final class Grid {
    private static final int MOST_PERIODS = 100;

    private final double[] ends;
    private final double[] medians;
    private final double[] means;

    Grid(Times rows, double horizon) {
        double[] times = rows.study().outcome();
        double[] events = Vectors.select(
                times, Vectors.rowsWhere(times.length, row -> rows.events()[row] == 1 && times[row] <= horizon));
        Arrays.sort(events);
        int count = Math.min(MOST_PERIODS, events.length);
        ends = DoubleStream.concat(
                        IntStream.rangeClosed(1, count)
                                .mapToDouble(k -> events[(int) ((long) k * events.length / count) - 1]),
                        DoubleStream.of(horizon))
                .distinct()
                .toArray();
        medians = new double[ends.length];
        means = new double[ends.length];
        int from = 0;
        for (int k = 0; k < ends.length; k++) {
            int to = from;
            while (to < events.length && events[to] <= ends[k]) {
                to++;
            }
            medians[k] = to > from ? events[(from + to) / 2] : ends[k];
            means[k] = Arrays.stream(events, from, to).average().orElse(ends[k]);
            from = to;
        }
    }

    int periods() {
        return ends.length;
    }

    /** The mean time of a period's events. */
    double mean(int period) {
        return means[period];
    }

    /**
     * The step at which each row leaves; one past the last for a row that reaches the horizon. A row that is censored
     * within a period counts as followed through it if it outlasts half of its events, as in a life table.
     */
    int[] exits(Times rows) {
        double[] times = rows.study().outcome();
        return IntStream.range(0, times.length)
                .map(row -> {
                    int found = Arrays.binarySearch(ends, times[row]);
                    int period = found >= 0 ? found : -found - 1;
                    if (period == ends.length) {
                        return 2 * period;
                    }
                    return 2 * period + (rows.events()[row] == 1 ? 1 : times[row] >= medians[period] ? 2 : 0);
                })
                .toArray();
    }
}
