package dev.cdt.report.chart;

import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Yardstick;
import dev.cdt.report.chart.RowChart.Plot;
import dev.cdt.report.chart.RowChart.Row;
import dev.cdt.report.wording.Fragility;
import dev.cdt.report.wording.Numbers;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Each effect's robustness value as a bar, with a mark at the strength of the strongest measured covariate. */
final class SensitivityChart {
    private SensitivityChart() {}

    static Optional<Canvas> draw(Result result) {
        List<Fragility.Entry> entries = new Fragility(result).entries();
        if (entries.isEmpty()) {
            return Optional.empty();
        }
        List<Yardstick> yardsticks =
                entries.stream().flatMap(entry -> entry.yardstick().stream()).toList();
        List<Double> values = Stream.of(
                        Stream.of(0.0, 0.05),
                        entries.stream().map(entry -> entry.sensitivity().robustness()),
                        yardsticks.stream().map(Yardstick::strength))
                .flatMap(shares -> shares.map(share -> 100 * share))
                .toList();
        String marked = yardsticks.stream().map(Yardstick::feature).distinct().collect(Collectors.joining(" or "));
        return Optional.of(new RowChart(
                        "How strong a hidden confounder must be to explain each effect away",
                        List.of("Effect", "Estimate\nto zero", "Interval\nto zero"),
                        entries.stream().map(SensitivityChart::row).toList())
                .draw(new Plot(
                        "Robustness value, %" + (marked.isEmpty() ? "" : " (upright mark: " + marked + ")"),
                        values,
                        List.of())));
    }

    private static Row row(Fragility.Entry entry) {
        double whole = entry.sensitivity().robustness();
        double part = entry.sensitivity().intervalRobustness();
        return new Row(
                0,
                entry.subgroup(),
                entry.label(),
                entry.subgroup().isEmpty() ? Font.BOLD : Font.PLAIN,
                List.of(Fragility.share(whole), Double.isNaN(part) ? Numbers.UNKNOWN : Fragility.share(part)),
                (canvas, axis, y) -> {
                    canvas.box(axis.at(0), y - 5, axis.at(100 * whole) - axis.at(0), 10, Canvas.PAPER)
                            .with("stroke", Canvas.ACCENT);
                    if (part > 0) {
                        canvas.box(axis.at(0), y - 5, axis.at(100 * part) - axis.at(0), 10, Canvas.ACCENT);
                    }
                    entry.yardstick()
                            .ifPresent(yardstick -> canvas.box(
                                    axis.at(100 * yardstick.strength()) - 1.5, y - 10, 3, 20, Canvas.CONTRAST));
                });
    }
}
