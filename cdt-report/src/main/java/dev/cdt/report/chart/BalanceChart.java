package dev.cdt.report.chart;

import dev.cdt.engine.result.Balance;
import dev.cdt.engine.result.Result;
import dev.cdt.report.chart.RowChart.Plot;
import dev.cdt.report.chart.RowChart.Row;
import dev.cdt.report.wording.Numbers;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;

/** How far the arms differ in each covariate, before and after weighting. The worst after weighting come first. */
final class BalanceChart {
    private static final int MOST_SHOWN = 25;
    private static final double USUAL_LIMIT = 0.1;

    private BalanceChart() {}

    static Optional<Canvas> draw(Result result) {
        List<Balance> all = result.balance();
        if (all.isEmpty()) {
            return Optional.empty();
        }
        List<Balance> shown = all.stream()
                .sorted(Comparator.comparingDouble(balance -> -Math.abs(balance.after())))
                .limit(MOST_SHOWN)
                .toList();
        List<Double> values = Stream.concat(
                        Stream.of(-USUAL_LIMIT, USUAL_LIMIT),
                        shown.stream().flatMap(balance -> Stream.of(balance.before(), balance.after())))
                .toList();
        String which = shown.size() < all.size() ? "Worst " + shown.size() + " of " + all.size() : "Covariate";
        return Optional.of(new RowChart(
                        "Balance between the arms, before and after weighting",
                        List.of(which, "Before\n(hollow)", "After\n(filled)"),
                        shown.stream().map(BalanceChart::row).toList())
                .draw(new Plot(
                        "Standardised difference, treated minus control", values, List.of(-USUAL_LIMIT, USUAL_LIMIT))));
    }

    private static Row row(Balance balance) {
        List<String> cells = List.of(Numbers.fixed(balance.before(), 2), Numbers.fixed(balance.after(), 2));
        return new Row(0, OptionalInt.empty(), balance.feature(), Font.PLAIN, cells, (canvas, axis, y) -> {
            if (!Double.isNaN(balance.before() + balance.after())) {
                canvas.line(axis.at(balance.before()), y, axis.at(balance.after()), y, Canvas.MUTED);
                canvas.dot(axis.at(balance.before()), y, Canvas.PAPER);
                canvas.dot(axis.at(balance.after()), y, Canvas.ACCENT);
            }
        });
    }
}
