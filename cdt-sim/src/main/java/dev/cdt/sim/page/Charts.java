package dev.cdt.sim.page;

import dev.cdt.sim.summary.Figure;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The three kinds of chart. Whiskers are one standard error on each side. */
final class Charts {
    private static final int STRIP = 200;
    private static final int MARGIN = 16;
    private static final int BINS = 41;
    private static final double FURTHEST = 2.05;

    private Charts() {}

    static String legend(List<String> methods) {
        return "<div class=\"flow\">"
                + Html.each(methods, method -> {
                    Drawing key = new Drawing(44, 12, method);
                    key.link(0, 6, 40, 6, methods.indexOf(method));
                    key.marker(20, 6, methods.indexOf(method));
                    return "<span>" + key.finish() + Html.escape(method) + "</span>";
                })
                + "</div>";
    }

    /** One line for each series, with a figure at each label. */
    static String lines(String description, String across, List<String> labels, List<List<Figure>> series, Axis axis) {
        int width = 178;
        int left = 32;
        int top = 8;
        int bottom = 148;
        Drawing chart = new Drawing(width, bottom + 32, description);
        for (BigDecimal tick : axis.ticks()) {
            double y = axis.place(tick.doubleValue(), bottom, top);
            chart.line(left, y, width, y, Drawing.GRID);
            chart.text(left - 3, y + 4, "end", tick.toPlainString());
        }
        double slot = (double) (width - left) / labels.size();
        for (int i = 0; i < labels.size(); i++) {
            chart.text(left + slot * (i + 0.5), bottom + 15, "middle", labels.get(i));
        }
        chart.text((left + width) / 2.0, bottom + 28, "middle", across);
        for (int s = 0; s < series.size(); s++) {
            List<Figure> figures = series.get(s);
            // Series stand a little apart, so that equal figures do not hide each other.
            double start = left + slot * (0.3 + 0.4 * (s + 0.5) / series.size());
            for (int i = 0; i < figures.size(); i++) {
                Figure figure = figures.get(i);
                if (figure.exists()) {
                    double x = start + slot * i;
                    double y = axis.place(figure.estimate(), bottom, top);
                    if (i + 1 < figures.size() && figures.get(i + 1).exists()) {
                        chart.link(x, y, x + slot, axis.place(figures.get(i + 1).estimate(), bottom, top), s);
                    }
                    chart.line(
                            x,
                            axis.place(Axis.low(figure), bottom, top),
                            x,
                            axis.place(Axis.high(figure), bottom, top),
                            Drawing.colour(s));
                    chart.marker(x, y, s);
                }
            }
        }
        return chart.finish();
    }

    /** One row of a dot plot, with a dashed line at the nominal value if there is one. */
    static String dot(Figure figure, int series, Axis axis, Figure nominal) {
        Drawing strip = new Drawing(STRIP, 20, figure.text());
        DoubleUnaryOperator x = value -> axis.place(value, MARGIN, STRIP - MARGIN);
        axis.ticks()
                .forEach(tick -> strip.line(
                        x.applyAsDouble(tick.doubleValue()), 0, x.applyAsDouble(tick.doubleValue()), 20, Drawing.GRID));
        if (nominal.exists()) {
            strip.reference(x.applyAsDouble(nominal.estimate()), 0, 20);
        }
        if (figure.exists()) {
            strip.line(
                    x.applyAsDouble(Axis.low(figure)),
                    10,
                    x.applyAsDouble(Axis.high(figure)),
                    10,
                    Drawing.colour(series));
            strip.marker(x.applyAsDouble(figure.estimate()), 10, series);
        }
        return strip.finish();
    }

    static String dotScale(Axis axis) {
        Drawing scale = new Drawing(STRIP, 14, "Scale");
        axis.ticks()
                .forEach(tick -> scale.text(
                        axis.place(tick.doubleValue(), MARGIN, STRIP - MARGIN), 11, "middle", tick.toPlainString()));
        return scale.finish();
    }

    /** Thresholds from -2 to 2, scaled to the tallest bar. The outermost bars take in those beyond. */
    static String histogram(List<Double> thresholds, List<Double> truths) {
        double bar = 2.5;
        int[] counts = new int[BINS];
        DoubleUnaryOperator bin = value -> (value + FURTHEST) / (2 * FURTHEST) * BINS;
        thresholds.forEach(value -> counts[(int) Math.max(0, Math.min(BINS - 1, bin.applyAsDouble(value)))]++);
        int tallest = Arrays.stream(counts).max().orElseThrow();
        Drawing chart = new Drawing((int) (bar * BINS) + 1, 32, thresholds.size() + " thresholds");
        for (int i = 0; i < BINS; i++) {
            if (counts[i] > 0) {
                chart.bar(bar * i, 30, bar, 26.0 * counts[i] / tallest);
            }
        }
        chart.line(0, 30.5, bar * BINS, 30.5, "#999");
        truths.forEach(truth -> chart.reference(bar * bin.applyAsDouble(truth), 0, 32));
        return chart.finish();
    }
}
