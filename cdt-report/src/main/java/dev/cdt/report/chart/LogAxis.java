package dev.cdt.report.chart;

import dev.cdt.api.data.Column;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The ticks of an {@link Axis} for ratios, on which equal factors are equal lengths. */
final class LogAxis {
    /** From the finest to the coarsest. */
    private static final double[][] TICKS = {
        {0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2},
        {0.25, 0.35, 0.5, 0.7, 1, 1.5, 2, 3, 4},
        {0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20},
        {0.01, 0.05, 0.2, 1, 5, 20, 100},
        {0.001, 0.01, 0.1, 1, 10, 100, 1000}
    };

    private LogAxis() {}

    /** The round ratios that span these logarithms and 1, and that are legible in so wide a plot. */
    static double[] ticks(List<Double> logs, double width) {
        double low = Math.exp(Math.min(-0.05, logs.stream().min(Double::compare).orElse(0.0)));
        double high = Math.exp(Math.max(0.05, logs.stream().max(Double::compare).orElse(0.0)));
        double[] ticks = {};
        for (double[] all : TICKS) {
            int from = Math.max(
                    0, (int) Arrays.stream(all).filter(tick -> tick <= low).count() - 1);
            int to = Math.min(all.length - 1, (int)
                    Arrays.stream(all).filter(tick -> tick < high).count());
            ticks = Arrays.copyOfRange(all, from, to + 1);
            if (all[from] <= low && all[to] >= high && isLegible(ticks, width)) {
                break;
            }
        }
        return ticks;
    }

    static String label(double tick) {
        return Column.Kind.NUMERIC.format(tick);
    }

    private static boolean isLegible(double[] ticks, double width) {
        double perLog = width / Math.log(ticks[ticks.length - 1] / ticks[0]);
        return IntStream.range(1, ticks.length)
                .allMatch(k -> perLog * Math.log(ticks[k] / ticks[k - 1])
                        >= (Font.PLAIN.width(label(ticks[k])) + Font.PLAIN.width(label(ticks[k - 1]))) / 2 + 4);
    }
}
