package dev.cdt.report.chart;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.Result;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import dev.cdt.report.wording.Ranking;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The effect across each leading covariate's range: a panel for each, one below another and on one scale. */
final class RangeChart {
    private static final double HEIGHT = 120;
    private static final double GAP = 10;
    private static final double RIGHT = Canvas.WIDTH - Canvas.MARGIN;

    private final Result result;
    private final Canvas canvas;
    private final List<Double> range;

    private RangeChart(Result result, List<Moderator> shown) {
        this.result = result;
        canvas = new Canvas(new Narrative(result).title() + ", across the leading covariates (exploratory)");
        range = ForestPlot.range(
                result,
                Stream.concat(
                                shown.stream()
                                        .flatMap(each -> each.groups().stream())
                                        .map(Band::effect),
                                Stream.of(result.overall()))
                        .toList());
    }

    static Optional<Canvas> draw(Result result, Evidence evidence) {
        List<Moderator> shown = Ranking.leading(evidence).stream()
                .filter(each -> !each.groups().isEmpty())
                .toList();
        if (shown.isEmpty()) {
            return Optional.empty();
        }
        RangeChart chart = new RangeChart(result, shown);
        chart.canvas.text(
                Canvas.MARGIN,
                3,
                new Measure(result).heading() + ", " + new Measure(result).comparison() + ", with 95% CI",
                Font.MUTED,
                "start");
        double top = Font.LINE + Canvas.MARGIN;
        for (Moderator covariate : shown) {
            top = chart.panel(covariate, Ranking.label(covariate, evidence.covariates()), top);
        }
        return Optional.of(chart.canvas);
    }

    /** Returns the height at which the panel ends. */
    private double panel(Moderator covariate, String name, double top) {
        canvas.allowBreak(top);
        List<String> heading = Font.BOLD.wrap(name, RIGHT - Canvas.MARGIN);
        canvas.text(Canvas.MARGIN, top + 4, heading, Font.BOLD, "start");
        double plotTop = top + heading.size() * Font.LINE + 1.5 * GAP;
        Axis axis = Axis.ofEffects(range, new Measure(result).isRatio(), plotTop + HEIGHT, plotTop);
        double left = scale(axis);
        List<Band> bands = covariate.groups();
        double slot = (RIGHT - left) / bands.size();
        int lines = 1;
        for (int i = 0; i < bands.size(); i++) {
            Band band = bands.get(i);
            double x = left + (i + 0.5) * slot;
            if (i > 0 && follows(covariate, band, bands.get(i - 1))) {
                double before = axis.at(bands.get(i - 1).effect().estimate());
                canvas.line(x - slot, before, x, axis.at(band.effect().estimate()), Canvas.ACCENT);
            }
            mark(Span.of(band.effect()), x, axis);
            List<String> label = Font.PLAIN.wrap(label(covariate, band), slot - GAP);
            canvas.text(x, axis.left() + GAP, label, Font.PLAIN, "middle");
            lines = Math.max(lines, label.size());
        }
        return axis.left() + lines * Font.LINE + 2 * GAP;
    }

    /** The rarer categories share a band, and their list would not fit below it. */
    private static String label(Moderator covariate, Band band) {
        boolean pooled = Stream.of(" in {", " not in {", " in any other")
                .anyMatch(list -> band.description().startsWith(covariate.feature() + list));
        return (pooled ? "(the rest)" : Ranking.within(covariate, band))
                + (Double.isNaN(band.effect().estimate()) ? " (" + Numbers.UNKNOWN + ")" : "");
    }

    /** Draws the ticks and the overall effect, and returns where the plot starts. */
    private double scale(Axis axis) {
        double left =
                Canvas.MARGIN + Font.MUTED.widest(Arrays.stream(axis.ticks()).mapToObj(axis::label)) + GAP;
        canvas.box(left, axis.right(), RIGHT - left, HEIGHT, Canvas.STRIPE);
        for (double tick : axis.ticks()) {
            canvas.line(left, axis.at(tick), RIGHT, axis.at(tick), tick == axis.origin() ? Canvas.MUTED : Canvas.GRID);
            canvas.text(left - GAP / 2, axis.at(tick) - Font.LINE / 2, axis.label(tick), Font.MUTED, "end");
        }
        if (!Double.isNaN(result.overall().estimate())) {
            double y = axis.at(result.overall().estimate());
            canvas.line(left, y, RIGHT, y, Canvas.INK).with("stroke-dasharray", "4 3");
        }
        return left;
    }

    /** Only neighbours in a range are joined: categories have no order, and nor has a missing value. */
    private boolean follows(Moderator covariate, Band band, Band before) {
        return !Double.isNaN(band.effect().estimate() + before.effect().estimate())
                && !band.description().endsWith(" is missing")
                && result.features().stream()
                        .anyMatch(each ->
                                each.name().equals(covariate.feature()) && each.kind() != Column.Kind.CATEGORICAL);
    }

    private void mark(Span effect, double x, Axis axis) {
        if (Double.isNaN(effect.estimate())) {
            return;
        }
        if (effect.hasInterval()) {
            canvas.line(x, axis.at(effect.lower()), x, axis.at(effect.upper()), Canvas.ACCENT)
                    .with("stroke-width", 1.6);
        }
        if (effect.lower() < axis.low()) {
            canvas.marker(x, axis.left(), "m0 2l-4 -8h8z", Canvas.ACCENT);
        }
        if (effect.upper() > axis.high()) {
            canvas.marker(x, axis.right(), "m0 -2l-4 8h8z", Canvas.ACCENT);
        }
        canvas.dot(x, axis.at(effect.estimate()), Canvas.ACCENT);
    }
}
