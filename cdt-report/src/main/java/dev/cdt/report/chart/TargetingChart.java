package dev.cdt.report.chart;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Targeting;
import dev.cdt.report.wording.Numbers;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The targeting curves of the teacher and of the tree, on one scale. */
final class TargetingChart {
    private static final double TOP = 2 * Font.LINE + 2 * Canvas.MARGIN;
    private static final double BOTTOM = TOP + 240;
    private static final double RIGHT = Canvas.WIDTH - 30;

    private final Canvas canvas =
            new Canvas("Targeting curve: the extra benefit among those ranked first, in the held-out rows");
    private final Axis across;
    private final Axis up;

    private TargetingChart(Targeting targeting) {
        up = Axis.covering(
                Stream.concat(Stream.of(targeting.tree()), targeting.teacher().stream())
                        .flatMap(curve -> curve.points().stream())
                        .flatMap(point -> Stream.of(point.lower(), point.estimate(), point.upper()))
                        .toList(),
                BOTTOM,
                TOP);
        double left = 2 * Canvas.MARGIN
                + Font.MUTED.widest(DoubleStream.of(up.ticks()).mapToObj(up::label));
        across = new Axis(0, 1, 0.1, left, RIGHT);
    }

    static Canvas draw(Targeting targeting) {
        TargetingChart chart = new TargetingChart(targeting);
        targeting.teacher().ifPresent(chart::band);
        chart.axes();
        targeting.teacher().ifPresent(curve -> chart.line(curve, Canvas.ACCENT, "6 4", "Teacher", RIGHT - 110));
        chart.line(targeting.tree(), Canvas.INK, "none", "Tree", RIGHT - 210);
        chart.bars(targeting.tree());
        return chart.canvas;
    }

    private void axes() {
        for (double tick : up.ticks()) {
            canvas.line(across.left(), up.at(tick), RIGHT, up.at(tick), tick == 0 ? Canvas.MUTED : Canvas.GRID);
            canvas.text(across.left() - Canvas.MARGIN, up.at(tick) - Font.LINE / 2, up.label(tick), Font.MUTED, "end");
        }
        for (double tick : across.ticks()) {
            canvas.text(across.at(tick), BOTTOM + 10, Numbers.percent(tick, 0), Font.MUTED, "middle");
        }
        canvas.text(Canvas.MARGIN, Canvas.MARGIN, "Benefit beyond the average", Font.MUTED, "start");
        canvas.text(
                (across.left() + RIGHT) / 2,
                BOTTOM + 30,
                "Share of people, from the highest ranked",
                Font.MUTED,
                "middle");
    }

    private void band(Targeting.Curve curve) {
        List<Effect> points = curve.points();
        for (int k = 1; k < points.size(); k++) {
            Effect from = points.get(k - 1);
            Effect to = points.get(k);
            if (ForestPlot.hasInterval(from) && ForestPlot.hasInterval(to)) {
                double left = x(curve, k - 1);
                double right = x(curve, k) + 0.5;
                canvas.polygon(
                        Canvas.TINT,
                        left,
                        up.at(from.lower()),
                        right,
                        up.at(to.lower()),
                        right,
                        up.at(to.upper()),
                        left,
                        up.at(from.upper()));
            }
        }
    }

    private void line(Targeting.Curve curve, String colour, String dashes, String name, double key) {
        List<Effect> points = curve.points();
        Stream.concat(
                        Stream.of(canvas.line(key, Canvas.MARGIN + 8, key + 30, Canvas.MARGIN + 8, colour)),
                        IntStream.range(1, points.size())
                                .mapToObj(k -> canvas.line(
                                        x(curve, k - 1),
                                        up.at(points.get(k - 1).estimate()),
                                        x(curve, k),
                                        up.at(points.get(k).estimate()),
                                        colour)))
                .forEach(line -> line.with("stroke-width", 2).with("stroke-dasharray", dashes));
        canvas.text(key + 36, Canvas.MARGIN, name, Font.PLAIN, "start");
    }

    private void bars(Targeting.Curve curve) {
        List<Effect> points = curve.points();
        for (int k = 1; k < points.size(); k += 2) {
            if (ForestPlot.hasInterval(points.get(k))) {
                canvas.line(
                        x(curve, k),
                        up.at(points.get(k).lower()),
                        x(curve, k),
                        up.at(points.get(k).upper()),
                        Canvas.INK);
            }
        }
    }

    private double x(Targeting.Curve curve, int point) {
        return across.at(curve.shares().get(point));
    }
}
