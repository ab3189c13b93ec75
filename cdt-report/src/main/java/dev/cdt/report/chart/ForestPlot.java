package dev.cdt.report.chart;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.report.chart.RowChart.Mark;
import dev.cdt.report.chart.RowChart.Plot;
import dev.cdt.report.chart.RowChart.Row;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** Each subgroup's effect and interval, beside the overall effect. */
final class ForestPlot {
    private final Numbers numbers;
    private final List<Row> rows = new ArrayList<>();
    private final List<Double> estimates = new ArrayList<>();
    private final List<Double> limits = new ArrayList<>();
    private final List<Double> widths = new ArrayList<>();

    private ForestPlot(Result result) {
        numbers = new Numbers(result);
    }

    static Canvas draw(Result result) {
        ForestPlot plot = new ForestPlot(result);
        Narrative narrative = new Narrative(result);
        if (narrative.hasSubgroups()) {
            result.subgroups()
                    .forEach(subgroup -> plot.add(
                            OptionalInt.of(subgroup.id()), subgroup.description(), subgroup.effect(), Canvas.ACCENT));
        }
        Effect overall = result.overall();
        plot.add(OptionalInt.empty(), "Overall, in all rows", Font.BOLD, overall, diamond(overall));
        if (!narrative.hasSubgroups() && !result.estimator().equals("dim")) {
            plot.add(OptionalInt.empty(), "Unadjusted difference", result.unadjusted(), Canvas.PAPER);
        }
        String caption = "Effect on " + result.study().outcome() + ", treated minus control";
        return new RowChart(narrative.title(), List.of("Who", "Effect", "95% CI"), plot.rows)
                .draw(new Plot(caption, plot.range(), List.of(overall.estimate())));
    }

    private void add(OptionalInt subgroup, String label, Effect effect, String fill) {
        add(subgroup, label, Font.PLAIN, effect, (canvas, axis, y) -> {
            interval(canvas, axis, y, effect);
            canvas.box(axis.at(effect.estimate()) - 4, y - 4, 8, 8, fill).with("stroke", Canvas.ACCENT);
        });
    }

    private void add(OptionalInt subgroup, String label, Font font, Effect effect, Mark mark) {
        List<String> cells =
                List.of(numbers.effect(effect.estimate()), numbers.interval(effect.lower(), effect.upper()));
        rows.add(new Row(0, subgroup, label, font, cells, Double.isNaN(effect.estimate()) ? Mark.NONE : mark));
        estimates.add(effect.estimate());
        if (hasInterval(effect)) {
            limits.addAll(List.of(effect.lower(), effect.upper()));
            widths.add(effect.upper() - effect.lower());
        }
    }

    /** One interval from a handful of rows must not squash the rest, so a far limit is left off the axis. */
    private List<Double> range() {
        DoubleSummaryStatistics known = estimates.stream()
                .mapToDouble(Double::doubleValue)
                .filter(Double::isFinite)
                .summaryStatistics();
        double reach =
                3 * widths.stream().sorted().skip(widths.size() / 2).findFirst().orElse(0.0);
        return Stream.concat(estimates.stream(), limits.stream())
                .map(value -> Math.max(known.getMin() - reach, Math.min(known.getMax() + reach, value)))
                .toList();
    }

    private static void interval(Canvas canvas, Axis axis, double y, Effect effect) {
        if (!hasInterval(effect)) {
            return;
        }
        canvas.line(axis.at(effect.lower()), y, axis.at(effect.upper()), y, Canvas.ACCENT)
                .with("stroke-width", 1.6);
        if (effect.lower() < axis.low()) {
            canvas.polygon(Canvas.ACCENT, axis.left() - 2, y, axis.left() + 6, y - 4, axis.left() + 6, y + 4);
        }
        if (effect.upper() > axis.high()) {
            canvas.polygon(Canvas.ACCENT, axis.right() + 2, y, axis.right() - 6, y - 4, axis.right() - 6, y + 4);
        }
    }

    private static Mark diamond(Effect effect) {
        return (canvas, axis, y) -> {
            double x = axis.at(effect.estimate());
            if (hasInterval(effect)) {
                canvas.polygon(Canvas.INK, axis.at(effect.lower()), y, x, y - 7, axis.at(effect.upper()), y, x, y + 7);
            } else {
                canvas.dot(x, y, Canvas.INK);
            }
        };
    }

    private static boolean hasInterval(Effect effect) {
        return !Double.isNaN(effect.lower() + effect.upper());
    }
}
