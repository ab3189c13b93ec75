package dev.cdt.report.chart;

import dev.cdt.engine.result.Band;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Evidence;
import dev.cdt.engine.result.Moderator;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.report.chart.RowChart.Mark;
import dev.cdt.report.chart.RowChart.Plot;
import dev.cdt.report.chart.RowChart.Row;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import dev.cdt.report.wording.Ranking;
import dev.cdt.report.wording.ScoreQuarters;
import dev.cdt.report.wording.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Effects and their intervals beside the overall effect: for each subgroup, in the bands of each covariate, or by quarter. */
final class ForestPlot {
    private static final int MOST_COVARIATES = 20;

    private final Result result;
    private final Numbers numbers;
    private final List<Row> rows = new ArrayList<>();
    private final List<Effect> effects = new ArrayList<>();

    private ForestPlot(Result result) {
        this.result = result;
        numbers = new Numbers(result);
    }

    static Canvas draw(Result result) {
        ForestPlot plot = new ForestPlot(result);
        Narrative narrative = new Narrative(result);
        if (!result.arms().isEmpty()) {
            return plot.byArm(narrative);
        }
        if (narrative.hasSubgroups()) {
            result.subgroups()
                    .forEach(subgroup -> plot.add(
                            new Row(
                                    0,
                                    OptionalInt.of(subgroup.id()),
                                    subgroup.description(),
                                    Font.PLAIN,
                                    List.of(),
                                    square(subgroup.effect(), Canvas.ACCENT)),
                            subgroup.effect()));
        }
        plot.addOverall(List.of());
        if (!narrative.hasSubgroups() && narrative.differsFromUnadjusted()) {
            Effect plain = result.unadjusted();
            plot.add(
                    new Row(
                            0,
                            OptionalInt.empty(),
                            new Measure(result).isPlain() ? "Unadjusted difference" : "Unadjusted",
                            Font.PLAIN,
                            List.of(),
                            square(plain, Canvas.PAPER)),
                    plain);
        }
        return plot.draw(
                narrative.title() + (narrative.hasSubgroups() ? new Verdict(result).qualifier() : ""),
                List.of("Who", new Measure(result).heading(), "95% CI"));
    }

    static Canvas byCovariate(Result result, Evidence evidence) {
        ForestPlot plot = new ForestPlot(result);
        plot.addOverall(counts(result.rows().treated(), result.rows().control()));
        List<Moderator> shown =
                evidence.covariates().stream().limit(MOST_COVARIATES).toList();
        for (Moderator covariate : shown) {
            plot.addHeading(Ranking.label(covariate, evidence.covariates()));
            covariate.groups().forEach(band -> plot.addBand(Ranking.within(covariate, band), band));
        }
        return plot.draw(
                new Narrative(result).title() + ", by covariate (exploratory)",
                List.of(
                        Ranking.heading(evidence, shown),
                        "Treated /\ncontrol",
                        new Measure(result).heading(),
                        "95% CI"));
    }

    static Optional<Canvas> byQuarter(Result result) {
        List<ScoreQuarters> scores = ScoreQuarters.of(result);
        if (scores.isEmpty()) {
            return Optional.empty();
        }
        ForestPlot plot = new ForestPlot(result);
        if (result.arms().size() <= 1) {
            plot.addOverall(counts(result.rows().treated(), result.rows().control()));
        }
        for (ScoreQuarters score : scores) {
            for (ScoreQuarters.OfArm own : score.arms()) {
                plot.addHeading(
                        score.heading() + own.arm().map(arm -> ", for " + arm).orElse(""));
                own.quarters().bands().forEach(band -> plot.addBand(band.description(), band));
            }
        }
        return Optional.of(plot.draw(
                new Narrative(result).title() + ", by quarter (exploratory)",
                List.of("Who", "Treated /\ncontrol", new Measure(result).heading(), "95% CI")));
    }

    private void addHeading(String label) {
        rows.add(new Row(0, OptionalInt.empty(), label, Font.BOLD, List.of("", "", ""), Mark.NONE));
    }

    private void addBand(String label, Band band) {
        add(
                new Row(
                        1,
                        OptionalInt.empty(),
                        label,
                        Font.PLAIN,
                        counts(band.treated(), band.control()),
                        square(band.effect(), Canvas.PAPER)),
                band.effect());
    }

    private Canvas byArm(Narrative narrative) {
        for (Subgroup subgroup : narrative.hasSubgroups() ? result.subgroups() : List.<Subgroup>of()) {
            rows.add(new Row(
                    0, OptionalInt.of(subgroup.id()), subgroup.description(), Font.PLAIN, List.of("", ""), Mark.NONE));
            subgroup.arms().forEach(arm -> addArm(arm.arm(), square(arm.effect(), Canvas.ACCENT), arm.effect()));
        }
        rows.add(new Row(0, OptionalInt.empty(), "Overall, in all rows", Font.BOLD, List.of("", ""), Mark.NONE));
        result.arms().forEach(arm -> addArm(arm.name(), diamond(arm.overall()), arm.overall()));
        return draw(
                narrative.title() + (narrative.hasSubgroups() ? new Verdict(result).qualifier() : ""),
                List.of("Who, and which arm", new Measure(result).heading(), "95% CI"));
    }

    private void addArm(String name, Mark mark, Effect effect) {
        add(new Row(1, OptionalInt.empty(), name, Font.PLAIN, List.of(), mark), effect);
    }

    private Canvas draw(String title, List<String> header) {
        Measure measure = new Measure(result);
        String caption = (measure.isRatio()
                        ? measure.heading()
                        : "Effect on "
                                + result.estimand().describe(result.study().outcome()))
                + ", " + measure.comparison();
        return new RowChart(title, header, rows)
                .draw(new Plot(
                        caption,
                        range(result, effects),
                        measure.isRatio(),
                        result.arms().size() > 1
                                ? List.of()
                                : List.of(result.overall().estimate())));
    }

    private void addOverall(List<String> cells) {
        add(
                new Row(0, OptionalInt.empty(), "Overall, in all rows", Font.BOLD, cells, diamond(result.overall())),
                result.overall());
    }

    /** Adds the row, with the effect's figures after its own. */
    private void add(Row row, Effect effect) {
        List<String> cells = new ArrayList<>(row.cells());
        cells.addAll(List.of(numbers.effect(effect.estimate()), numbers.interval(effect)));
        rows.add(new Row(
                row.depth(),
                row.subgroup(),
                row.label(),
                row.font(),
                cells,
                Double.isNaN(effect.estimate()) ? Mark.NONE : row.mark()));
        effects.add(effect);
    }

    private static List<String> counts(long treated, long control) {
        return List.of(Numbers.count(treated) + " / " + Numbers.count(control));
    }

    private static Mark square(Effect effect, String fill) {
        return (canvas, axis, y) -> {
            interval(canvas, axis, y, Span.of(effect));
            canvas.box(axis.at(effect.estimate()) - 4, y - 4, 8, 8, fill).with("stroke", Canvas.ACCENT);
        };
    }

    static List<Double> range(Result result, List<Effect> effects) {
        return Span.range(effects.stream().map(Span::of).toList(), new Measure(result).isRatio(), 3);
    }

    private static void interval(Canvas canvas, Axis axis, double y, Span effect) {
        if (!effect.hasInterval()) {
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
            if (!Double.isNaN(effect.lower() + effect.upper())) {
                canvas.polygon(Canvas.INK, axis.at(effect.lower()), y, x, y - 7, axis.at(effect.upper()), y, x, y + 7);
            } else {
                interval(canvas, axis, y, Span.of(effect));
                canvas.dot(x, y, Canvas.INK);
            }
        };
    }
}
