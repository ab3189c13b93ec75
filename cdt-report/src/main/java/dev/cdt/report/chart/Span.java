package dev.cdt.report.chart;

import dev.cdt.engine.result.Effect;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** An estimate with its interval, as a plot draws it. */
record Span(double estimate, double lower, double upper) {
    /** An unbounded interval runs off both ends of any axis. */
    static Span of(Effect effect) {
        return effect.isUnbounded()
                ? new Span(effect.estimate(), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                : new Span(effect.estimate(), effect.lower(), effect.upper());
    }

    /**
     * The values that an axis must cover. One interval from a handful of rows must not squash the rest, so a limit is left off
     * if it is further from the estimates than so many middling intervals.
     */
    static List<Double> range(List<Span> all, boolean ratios, double widths) {
        List<Span> spans = all.stream()
                .filter(span -> !Double.isInfinite(span.upper))
                .map(span ->
                        ratios ? new Span(Math.log(span.estimate), Math.log(span.lower), Math.log(span.upper)) : span)
                .toList();
        DoubleSummaryStatistics known = spans.stream()
                .mapToDouble(Span::estimate)
                .filter(Double::isFinite)
                .summaryStatistics();
        List<Double> lengths = spans.stream()
                .filter(Span::hasInterval)
                .map(span -> span.upper - span.lower)
                .sorted()
                .toList();
        double reach = lengths.isEmpty() ? 0 : widths * lengths.get(lengths.size() / 2);
        return spans.stream()
                .flatMap(span -> Stream.of(span.estimate, span.lower, span.upper))
                .map(value -> Math.max(known.getMin() - reach, Math.min(known.getMax() + reach, value)))
                .filter(Double::isFinite)
                .map(value -> ratios ? Math.exp(value) : value)
                .toList();
    }

    boolean hasInterval() {
        return !Double.isNaN(lower) && !Double.isNaN(upper);
    }
}
