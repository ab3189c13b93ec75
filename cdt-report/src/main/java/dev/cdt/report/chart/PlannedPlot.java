package dev.cdt.report.chart;

import dev.cdt.engine.result.Interaction;
import dev.cdt.engine.result.PlannedFactor;
import dev.cdt.engine.result.PlannedGroup;
import dev.cdt.engine.result.Result;
import dev.cdt.report.wording.Numbers;
import dev.cdt.report.wording.PlannedPanel;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The forest plot of a trial's report, in black and grey: counts, effects and interaction tests, with a panel for each outcome and arm. */
final class PlannedPlot {
    private static final double ROW = 19;
    private static final double GAP = 14;
    private static final double INDENT = 12;
    private static final double LEAST_PLOT = 170;
    private static final double LEAST_LABEL = 90;
    private static final double RIGHT = Canvas.WIDTH - Canvas.MARGIN;

    private final Canvas canvas;
    private final PlannedPanel panel;
    private final boolean ratios;
    private final PlannedFactor first;
    private final String scale;
    private final double labelEnd;
    private final double treatedEnd;
    private final double controlEnd;
    private final double effectEnd;
    private final Axis axis;
    private double y;

    private PlannedPlot(Canvas canvas, PlannedPanel panel, boolean ratios, double top) {
        this.canvas = canvas;
        this.panel = panel;
        this.ratios = ratios;
        y = top;
        first = panel.factors().get(0);
        scale = test(first).scale();
        double counts = GAP
                + Math.max(
                        Font.PLAIN.width(panel.observedKind()) - GAP / 2,
                        widest(group -> Stream.of(panel.observed(group, true), panel.observed(group, false))));
        effectEnd = RIGHT - Font.BOLD.width("Interaction") - GAP / 2;
        double plotEnd = effectEnd
                - Math.max(widest(group -> Stream.of(figure(group))), Font.BOLD.width(panel.measure(scale)))
                - GAP / 2;
        double wanted = Math.max(widest(group -> Stream.of(group.label())) + INDENT + Canvas.MARGIN + 1, LEAST_LABEL);
        labelEnd = Math.max(LEAST_LABEL, Math.min(wanted, plotEnd - LEAST_PLOT - 2 * counts - GAP));
        treatedEnd = labelEnd + counts;
        controlEnd = treatedEnd + counts;
        double left = controlEnd + 1.5 * GAP;
        double right = Math.max(plotEnd, left + GAP);
        axis = Axis.ofEffects(
                Span.range(groups().flatMap(group -> point(group).stream()).toList(), !scale.equals("difference"), 1),
                !scale.equals("difference"),
                left,
                right);
    }

    /** Of the effects, or else of the risk or hazard ratios. Empty if no outcome has any. */
    static Optional<Canvas> draw(Result result, boolean ratios) {
        List<PlannedPanel> all = PlannedPanel.of(result);
        List<PlannedPanel> panels = all.stream()
                .filter(panel -> !ratios || panel.factors().get(0).ratioTest().isPresent())
                .toList();
        if (panels.isEmpty()) {
            return Optional.empty();
        }
        Canvas canvas = new Canvas(
                "Planned subgroups" + (all.size() == 1 ? ", " + panels.get(0).title() : ""));
        double top = 0;
        for (PlannedPanel panel : panels) {
            top = new PlannedPlot(canvas, panel, ratios, top).draw(all.size() > 1) + ROW;
        }
        return Optional.of(canvas);
    }

    /** Returns the panel's bottom. */
    private double draw(boolean titled) {
        if (titled) {
            paragraph(panel.title(), Font.BOLD);
        }
        header();
        double top = y;
        row(first.overall(), Font.BOLD, 0);
        for (PlannedFactor factor : panel.factors()) {
            y += 4;
            canvas.text(RIGHT, y, Numbers.p(test(factor).p()), Font.PLAIN, "end");
            y += label(PlannedPanel.name(factor), Font.BOLD, 0, controlEnd);
            factor.groups().forEach(group -> row(group, Font.PLAIN, INDENT));
        }
        canvas.line(axis.at(axis.origin()), top, axis.at(axis.origin()), y, Canvas.INK);
        point(first.overall()).ifPresent(overall -> canvas.reference(axis.at(overall.estimate()), top, y));
        scale();
        paragraph(
                (ratios ? panel.ratioAdjustment() : panel.adjustment())
                        + " Lines are 95% confidence intervals. Squares grow with the rows. The dashed line is the overall effect. "
                        + panel.testsNote(scale, this::test),
                Font.MUTED);
        panel.cautions().forEach(caution -> paragraph(caution, Font.PLAIN));
        return y;
    }

    private void header() {
        double width = controlEnd - treatedEnd - 4;
        List<List<String>> arms = Stream.of(true, false)
                .map(treated -> Font.BOLD.wrap(panel.armName(treated), width))
                .toList();
        y += Math.max(arms.get(0).size(), arms.get(1).size()) * Font.LINE;
        for (int k = 0; k < 2; k++) {
            double end = k == 0 ? treatedEnd : controlEnd;
            canvas.text(end, y - arms.get(k).size() * Font.LINE, arms.get(k), Font.BOLD, "end");
            canvas.text(end, y, panel.observedKind(), Font.PLAIN, "end");
        }
        canvas.text(Canvas.MARGIN, y - Font.LINE, "Subgroup", Font.BOLD, "start");
        canvas.text(effectEnd, y - Font.LINE, panel.measure(scale), Font.BOLD, "end");
        canvas.text(effectEnd, y, "(95% CI)", Font.PLAIN, "end");
        canvas.text(RIGHT, y - Font.LINE, "Interaction", Font.BOLD, "end");
        canvas.text(RIGHT, y, "p-value", Font.PLAIN, "end");
        y += ROW;
        canvas.line(Canvas.MARGIN, y, RIGHT, y, Canvas.INK);
        y += 4;
    }

    /** The overall row alone is not indented. */
    private void row(PlannedGroup group, Font font, double indent) {
        canvas.text(treatedEnd, y, panel.observed(group, true), Font.PLAIN, "end");
        canvas.text(controlEnd, y, panel.observed(group, false), Font.PLAIN, "end");
        canvas.text(effectEnd, y, figure(group), Font.PLAIN, "end");
        double middle = y + Font.LINE / 2;
        point(group).ifPresent(point -> {
            double x = axis.at(point.estimate());
            double from = axis.at(point.lower());
            double to = axis.at(point.upper());
            if (indent == 0 && Double.isFinite(point.upper())) {
                canvas.polygon(Canvas.INK, from, middle, x, middle - 6, to, middle, x, middle + 6);
                return;
            }
            canvas.line(from, middle, to, middle, Canvas.INK).with("stroke-width", 1.2);
            if (point.lower() < axis.low()) {
                canvas.polygon(Canvas.INK, from - 2, middle, from + 5, middle - 3.5, from + 5, middle + 3.5);
            }
            if (point.upper() > axis.high()) {
                canvas.polygon(Canvas.INK, to + 2, middle, to - 5, middle - 3.5, to - 5, middle + 3.5);
            }
            double side = Math.max(
                    3.5,
                    12
                            * Math.sqrt((double) (group.treated() + group.control())
                                    / (first.overall().treated()
                                            + first.overall().control())));
            if (point.estimate() >= axis.low() && point.estimate() <= axis.high()) {
                canvas.box(x - side / 2, middle - side / 2, side, side, Canvas.INK);
            }
        });
        y += label(group.label(), font, indent, labelEnd);
    }

    /** Returns its height. */
    private double label(String text, Font font, double indent, double end) {
        List<String> lines = font.wrap(text, end - Canvas.MARGIN - indent);
        canvas.text(Canvas.MARGIN + indent, y, lines, font, "start");
        return ROW + (lines.size() - 1) * Font.LINE;
    }

    private void scale() {
        canvas.line(axis.left(), y, axis.right(), y, Canvas.INK);
        for (double tick : axis.ticks()) {
            double x = axis.at(tick);
            canvas.line(x, y, x, y + 4, Canvas.INK);
            canvas.text(x, y + 5, axis.label(tick), Font.PLAIN, "middle");
        }
        y += ROW + 5;
        double room = Math.min(axis.at(axis.origin()), Canvas.WIDTH - axis.at(axis.origin())) - 2 * GAP;
        List<String> lower = Font.PLAIN.wrap("← " + side(false), room);
        List<String> higher = Font.PLAIN.wrap(side(true) + " →", room);
        canvas.text(axis.at(axis.origin()) - 6, y, lower, Font.PLAIN, "end");
        canvas.text(axis.at(axis.origin()) + 6, y, higher, Font.PLAIN, "start");
        y += Math.max(lower.size(), higher.size()) * Font.LINE + 8;
    }

    /** No arm is said to be favoured unless the user said which outcome is better. A longer time goes with a lower hazard. */
    private String side(boolean higher) {
        return first.better()
                .map(better -> "Favours " + panel.armName((better.equals("high") == higher) != scale.equals("hazard")))
                .orElse((higher ? "Higher with " : "Lower with ") + panel.armName(true));
    }

    private void paragraph(String text, Font font) {
        List<String> lines = font.wrap(text, RIGHT - Canvas.MARGIN);
        canvas.text(Canvas.MARGIN, y, lines, font, "start");
        y += lines.size() * Font.LINE + 4;
    }

    private Optional<Span> point(PlannedGroup group) {
        return (ratios
                        ? PlannedPanel.ratio(group)
                                .map(ratio -> new Span(ratio.estimate(), ratio.lower(), ratio.upper()))
                        : Optional.of(Span.of(group.effect())))
                .filter(span -> !Double.isNaN(span.estimate()) && span.hasInterval());
    }

    private String figure(PlannedGroup group) {
        return ratios
                ? PlannedPanel.ratio(group)
                        .map(ratio -> Numbers.ratio(Optional.of(ratio)))
                        .or(group::withheld)
                        .orElse("too few events")
                : panel.effect(group);
    }

    private Interaction test(PlannedFactor factor) {
        return ratios ? factor.ratioTest().orElseThrow() : factor.interaction();
    }

    private double widest(Function<PlannedGroup, Stream<String>> cells) {
        return Font.PLAIN.widest(groups().flatMap(cells));
    }

    private Stream<PlannedGroup> groups() {
        return Stream.concat(
                Stream.of(first.overall()), panel.factors().stream().flatMap(factor -> factor.groups().stream()));
    }
}
