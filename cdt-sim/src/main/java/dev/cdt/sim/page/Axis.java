package dev.cdt.sim.page;

import dev.cdt.sim.summary.Figure;
import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A range from one round number to another. */
record Axis(long first, long last, BigDecimal step) {
    /** Wide enough for every figure with one standard error on each side. */
    static Axis around(Stream<Figure> figures) {
        DoubleSummaryStatistics range = figures.filter(Figure::exists)
                .flatMapToDouble(figure -> DoubleStream.of(low(figure), high(figure)))
                .summaryStatistics();
        double low = range.getCount() == 0 ? 0 : range.getMin();
        double high = range.getCount() == 0 ? 1 : range.getMax();
        double rough = (high - low > 1e-9 ? high - low : 1) / 5;
        int power = (int) Math.floor(Math.log10(rough));
        BigDecimal step = IntStream.of(1, 2, 5, 10)
                .mapToObj(multiple -> BigDecimal.valueOf(multiple).scaleByPowerOfTen(power))
                .filter(candidate -> candidate.doubleValue() >= rough * (1 - 1e-9))
                .findFirst()
                .orElseThrow();
        long first = (long) Math.floor(low / step.doubleValue() + 1e-9);
        return new Axis(first, Math.max(first + 1, (long) Math.ceil(high / step.doubleValue() - 1e-9)), step);
    }

    /** No metric is negative. */
    static double low(Figure figure) {
        return Double.isNaN(figure.se()) ? figure.estimate() : Math.max(0, figure.estimate() - figure.se());
    }

    static double high(Figure figure) {
        return figure.estimate() + (Double.isNaN(figure.se()) ? 0 : figure.se());
    }

    List<BigDecimal> ticks() {
        return LongStream.rangeClosed(first, last)
                .mapToObj(i -> step.multiply(BigDecimal.valueOf(i)).stripTrailingZeros())
                .toList();
    }

    /** Where a value lies, when the axis runs between these two pixels. */
    double place(double value, double from, double to) {
        return from + (to - from) * (value / step.doubleValue() - (double) first) / (double) (last - first);
    }
}
