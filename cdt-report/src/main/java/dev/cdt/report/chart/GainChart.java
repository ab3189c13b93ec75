package dev.cdt.report.chart;

import dev.cdt.engine.result.Policy;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What treating is worth against the share of people treated, and where on that curve the policy lies. */
final class GainChart {
    private static final String DIAMOND = "m0 -7l7 7l-7 7l-7 -7z";

    private GainChart() {}

    /** Empty if no curve was stored. */
    static Optional<Canvas> draw(Policy policy) {
        List<Policy.Point> curve = policy.curve();
        if (curve.isEmpty()
                || curve.stream().anyMatch(point -> Double.isNaN(point.value().estimate()))) {
            return Optional.empty();
        }
        ShareAxes axes = new ShareAxes(
                "The gain from treating, net of cost, by the share of people treated, in the held-out rows",
                curve.stream().map(Policy.Point::value));
        axes.draw("Net gain for each person", "Share of people treated");
        double all = curve.get(curve.size() - 1).value().estimate();
        axes.line(List.of(0.0, 1.0), List.of(0.0, all), Canvas.MUTED, "6 4", "At random", 240);
        axes.line(
                fromZero(curve, Policy.Point::share),
                fromZero(curve, point -> point.value().estimate()),
                Canvas.INK,
                "none",
                "By subgroup",
                380);
        curve.forEach(point -> axes.bar(point.share(), point.value()));
        axes.canvas.marker(axes.x(policy.treatedShare()), axes.y(policy.value().estimate()), DIAMOND, Canvas.CONTRAST);
        axes.canvas.marker(ShareAxes.RIGHT - 95, ShareAxes.KEY, DIAMOND, Canvas.CONTRAST);
        axes.canvas.text(ShareAxes.RIGHT - 82, Canvas.MARGIN, "The policy", Font.PLAIN, "start");
        return Optional.of(axes.canvas);
    }

    private static List<Double> fromZero(List<Policy.Point> curve, Function<Policy.Point, Double> figure) {
        return Stream.concat(Stream.of(0.0), curve.stream().map(figure)).toList();
    }
}
