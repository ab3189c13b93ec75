package dev.cdt.report.chart;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Targeting;
import java.util.List;
import java.util.stream.Stream;

/** The targeting curves of the teacher and of the tree, on one scale. */
final class TargetingChart {
    private final ShareAxes axes;

    private TargetingChart(Targeting targeting) {
        axes = new ShareAxes(
                "Targeting curve: the extra benefit among those ranked first, in the held-out rows",
                Stream.concat(Stream.of(targeting.tree()), targeting.teacher().stream())
                        .flatMap(curve -> curve.points().stream()));
    }

    static Canvas draw(Targeting targeting) {
        TargetingChart chart = new TargetingChart(targeting);
        targeting.teacher().ifPresent(chart::band);
        chart.axes.draw("Benefit beyond the average", "Share of people, from the highest ranked");
        targeting.teacher().ifPresent(curve -> chart.line(curve, Canvas.ACCENT, "6 4", "Teacher", 110));
        Targeting.Curve tree = targeting.tree();
        chart.line(tree, Canvas.INK, "none", "Tree", 210);
        for (int k = 1; k < tree.points().size(); k += 2) {
            chart.axes.bar(tree.shares().get(k), tree.points().get(k));
        }
        return chart.axes.canvas;
    }

    private void band(Targeting.Curve curve) {
        List<Effect> points = curve.points();
        for (int k = 1; k < points.size(); k++) {
            Effect from = points.get(k - 1);
            Effect to = points.get(k);
            if (Span.of(from).hasInterval() && Span.of(to).hasInterval()) {
                double left = axes.x(curve.shares().get(k - 1));
                double right = axes.x(curve.shares().get(k)) + 0.5;
                axes.canvas.polygon(
                        Canvas.TINT,
                        left,
                        axes.y(from.lower()),
                        right,
                        axes.y(to.lower()),
                        right,
                        axes.y(to.upper()),
                        left,
                        axes.y(from.upper()));
            }
        }
    }

    private void line(Targeting.Curve curve, String colour, String dashes, String name, double inset) {
        axes.line(curve.shares(), curve.points().stream().map(Effect::estimate).toList(), colour, dashes, name, inset);
    }
}
