package dev.cdt.report.chart;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Survival;
import dev.cdt.report.markup.Tag;
import dev.cdt.report.wording.EventTimes;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import dev.cdt.report.wording.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Each arm's Kaplan-Meier curve, with its numbers at risk, in a panel for each subgroup and one for all rows. Several arms have a panel each, beside the control. */
final class SurvivalChart {
    private static final double HEIGHT = 140;
    private static final double LABELS = 100;
    private static final double RIGHT = 26;

    /** Longer counts do not fit side by side in half the width. */
    private static final long MOST_ROWS_IN_A_NARROW_PANEL = 9_999;

    private record Panel(String title, Survival.Arms arms) {}

    private final Result result;
    private final List<Double> marks;
    private final Canvas canvas;
    private final List<Panel> panels = new ArrayList<>();
    private final int columns;
    private final double width;
    private final double end;

    private SurvivalChart(Result result, Survival survival) {
        this.result = result;
        marks = survival.riskTimes();
        Narrative narrative = new Narrative(result);
        List<EventTimes.Comparison> comparisons =
                EventTimes.of(result).orElseThrow().comparisons();
        String whose = "";
        if (narrative.hasSubgroups()) {
            whose = ", in " + narrative.unit() + "s" + new Verdict(result).qualifier()
                    + (narrative.holdsOut() ? ", from the held-out rows" : ", not corrected for the search");
            for (Subgroup subgroup : result.subgroups()) {
                comparisons.forEach(each -> panels.add(new Panel(
                        subgroup.id() + ". " + subgroup.description() + versus(each),
                        each.survival().of(subgroup))));
            }
        }
        comparisons.forEach(each -> panels.add(
                new Panel("Overall, in all rows" + versus(each), each.survival().overall())));
        canvas = new Canvas("Kaplan-Meier curves by arm" + whose);
        end = Stream.concat(
                        Stream.of(marks),
                        panels.stream()
                                .flatMap(panel -> Stream.of(
                                        panel.arms().treated().times(),
                                        panel.arms().control().times())))
                .flatMap(List::stream)
                .reduce(0.0, Math::max);
        Axis narrow = timeAxis(0, Canvas.WIDTH / 2);
        double room = narrow.at(marks.get(1)) - narrow.at(0) - 2;
        columns = panels.size() > 1
                        && Math.max(result.rows().treated(), result.rows().control()) <= MOST_ROWS_IN_A_NARROW_PANEL
                        && Font.MUTED.widest(marks.stream().map(SurvivalChart::label)) <= room
                ? 2
                : 1;
        width = Canvas.WIDTH / columns;
    }

    private String versus(EventTimes.Comparison comparison) {
        return comparison
                .arm()
                .map(arm -> ": " + arm + " versus " + result.study().control())
                .orElse("");
    }

    static Canvas draw(Result result, Survival survival) {
        return new SurvivalChart(result, survival).draw();
    }

    private Canvas draw() {
        double top = 0;
        for (int first = 0; first < panels.size(); first += columns) {
            List<Panel> row = panels.subList(first, Math.min(panels.size(), first + columns));
            double heading = Font.LINE
                    * row.stream().mapToInt(panel -> title(panel).size()).max().orElse(1);
            canvas.allowBreak(top + 1);
            for (int j = 0; j < row.size(); j++) {
                canvas.text(j * width + Canvas.MARGIN, top + Canvas.MARGIN, title(row.get(j)), Font.BOLD, "start");
                panel(row.get(j).arms(), j * width, top + Canvas.MARGIN + heading);
            }
            top += heading + HEIGHT + 7.5 * Font.LINE;
        }
        return canvas;
    }

    private List<String> title(Panel panel) {
        return Font.BOLD.wrap(panel.title(), width - 2 * Canvas.MARGIN);
    }

    private Axis timeAxis(double left, double span) {
        return new Axis(0, end, marks.get(1), left + LABELS, left + span - RIGHT);
    }

    private void panel(Survival.Arms arms, double left, double above) {
        canvas.text(
                left + Canvas.MARGIN,
                above,
                "Hazard ratio " + EventTimes.hazardRatio(arms.hazardRatio()),
                Font.MUTED,
                "start");
        double top = above + 1.75 * Font.LINE;
        double bottom = top + HEIGHT;
        Axis time = timeAxis(left, width);
        Axis share = new Axis(0, 1, 0.25, bottom, top);
        for (double tick : share.ticks()) {
            canvas.line(
                    time.left(), share.at(tick), time.right(), share.at(tick), tick == 0 ? Canvas.MUTED : Canvas.GRID);
            canvas.text(time.left() - 8, share.at(tick) - Font.LINE / 2, Numbers.percent(tick, 0), Font.MUTED, "end");
        }
        for (double mark : marks) {
            canvas.line(time.at(mark), top, time.at(mark), bottom + 4, mark == 0 ? Canvas.MUTED : Canvas.GRID);
            canvas.text(time.at(mark), bottom + 8, label(mark), Font.MUTED, "middle");
        }
        canvas.reference(time.at(result.estimand().horizon()), top, bottom);
        double table = bottom + 10 + Font.LINE;
        canvas.text(left + Canvas.MARGIN, table, "At risk", Font.MUTED, "start");
        canvas.text(
                (time.left() + time.right()) / 2,
                table,
                Font.MUTED
                        .wrap(result.study().outcome(), time.right() - time.left())
                        .get(0),
                Font.MUTED,
                "middle");
        arm(arms.control(), false, time, share, table + 2 * Font.LINE);
        arm(arms.treated(), true, time, share, table + Font.LINE);
    }

    /** The curve, and its row of the table below, which is also its legend. */
    private void arm(Survival.Curve curve, boolean treated, Axis time, Axis share, double row) {
        StringBuilder steps = new StringBuilder("M" + Tag.length(time.at(0)) + " " + Tag.length(share.at(1)));
        for (int i = 0; i < curve.times().size(); i++) {
            steps.append("H" + Tag.length(time.at(curve.times().get(i))))
                    .append("V" + Tag.length(share.at(curve.heights().get(i))));
        }
        double left = time.left() - LABELS + Canvas.MARGIN;
        double middle = row + Font.LINE / 2;
        String colour = treated ? Canvas.ACCENT : Canvas.CONTRAST;
        Stream.of(
                        canvas.path(share.at(1), share.at(0), steps.toString(), colour),
                        canvas.line(left, middle, left + 16, middle, colour))
                .forEach(line -> line.with("stroke-width", treated ? 2.2 : 1.1));
        canvas.text(left + 20, row, treated ? "Treated" : "Control", Font.PLAIN, "start");
        for (int i = 0; i < marks.size(); i++) {
            canvas.text(time.at(marks.get(i)), row, Long.toString(curve.atRisk().get(i)), Font.PLAIN, "middle");
        }
    }

    private static String label(double time) {
        return Column.Kind.NUMERIC.format(time);
    }
}
