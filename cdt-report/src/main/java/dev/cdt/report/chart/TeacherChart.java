package dev.cdt.report.chart;

import dev.cdt.engine.result.Node;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Spread;
import dev.cdt.report.chart.RowChart.Mark;
import dev.cdt.report.chart.RowChart.Plot;
import dev.cdt.report.wording.Measure;
import dev.cdt.report.wording.Narrative;
import dev.cdt.report.wording.Numbers;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** A box plot of the teacher's predictions in each node, with the node's rows in each arm. */
final class TeacherChart {
    private TeacherChart() {}

    static Canvas draw(Result result) {
        Numbers numbers = Numbers.ofPredictions(result);
        Narrative narrative = new Narrative(result);
        boolean plain = new Measure(result).isPlain();
        List<String> header = narrative.holdsOut()
                ? List.of("Who", "Mean", "SD", "Training\ntreated / control", "Held out\ntreated / control")
                : List.of("Who", "Mean", "SD", "Treated / control");
        Function<Node, List<String>> cells = node -> List.of(
                        numbers.effect(node.teacherEffects().mean()),
                        numbers.effect(node.teacherEffects().standardDeviation()),
                        Numbers.count(node.trainTreated()) + " / " + Numbers.count(node.trainControl()),
                        Numbers.count(node.treated()) + " / " + Numbers.count(node.control()))
                .subList(0, header.size() - 1);
        List<Double> extremes = result.tree().stream()
                .map(Node::teacherEffects)
                .flatMap(spread -> Stream.of(spread.min(), spread.max()))
                .toList();
        return new RowChart(
                        (plain ? "Effects on " + narrative.outcome() : "Scores") + " that teacher " + result.teacher()
                                + " predicts for " + narrative.taughtRows(),
                        header,
                        RowChart.outline(result.tree(), cells, node -> boxPlot(node.teacherEffects())))
                .draw(new Plot(plain ? "Predicted effect" : "Predicted score", extremes, List.of()));
    }

    private static Mark boxPlot(Spread spread) {
        if (Double.isNaN(
                spread.min() + spread.lowerQuartile() + spread.median() + spread.upperQuartile() + spread.max())) {
            return Mark.NONE;
        }
        return (canvas, axis, y) -> {
            double left = axis.at(spread.lowerQuartile());
            double median = axis.at(spread.median());
            canvas.line(axis.at(spread.min()), y, axis.at(spread.max()), y, Canvas.ACCENT);
            canvas.box(left, y - 6, Math.max(0, axis.at(spread.upperQuartile()) - left), 12, Canvas.TINT)
                    .with("stroke", Canvas.ACCENT);
            canvas.line(median, y - 6, median, y + 6, Canvas.ACCENT).with("stroke-width", 2);
        };
    }
}
