package dev.cdt.report.chart;

import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Stability;
import dev.cdt.report.wording.Numbers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;

/** Shares from 0 to 1 as labelled bars, in a column for each depth of the bootstrap trees. */
final class DepthChart {
    private static final int MOST_FEATURES = 12;
    private static final double LABELS = 220;
    private static final double FIGURE = 40;

    private record Row(String label, Font font, Map<Integer, Double> byDepth) {}

    private DepthChart() {}

    static Optional<Canvas> stability(Result result) {
        Map<String, Map<Integer, Double>> teachers = new LinkedHashMap<>();
        for (Stability each : result.stability()) {
            teachers.computeIfAbsent(each.teacher(), teacher -> new HashMap<>()).put(each.depth(), each.ssi());
        }
        List<Row> rows = new ArrayList<>();
        teachers.forEach((teacher, ssi) -> rows.add(
                teachers.size() > 1 && teacher.equals(result.teacher())
                        ? new Row(teacher + " (chosen)", Font.BOLD, ssi)
                        : new Row(teacher, Font.PLAIN, ssi)));
        Canvas canvas = new Canvas(
                "Stability (SSI, from 0 to 1) of bootstrap trees. It is not evidence that the effect differs.");
        return draw(canvas, result, "Teacher", rows, ssi -> Numbers.fixed(ssi, 2));
    }

    static Optional<Canvas> features(Result result) {
        Map<String, Map<Integer, Double>> features = new LinkedHashMap<>();
        result.featureFrequencies().stream()
                .filter(use -> use.teacher().equals(result.teacher()))
                .forEach(use -> features.computeIfAbsent(use.feature(), feature -> new TreeMap<>())
                        .put(use.depth(), use.frequency()));
        List<Row> rows = features.entrySet().stream()
                .map(feature -> new Row(feature.getKey(), Font.PLAIN, feature.getValue()))
                .sorted(Comparator.comparingDouble(row -> -prominence(row)))
                .limit(MOST_FEATURES)
                .toList();
        Canvas canvas = new Canvas("Share of bootstrap trees of teacher " + result.teacher()
                + " that split on each covariate. It is not evidence that the effect differs.");
        String heading = rows.size() < features.size()
                ? "Top " + rows.size() + " of " + features.size() + " covariates"
                : "Covariate";
        return draw(
                canvas, result, heading, rows, share -> share > 0 && share < 0.01 ? "<1%" : Numbers.percent(share, 0));
    }

    /** Each level has twice the splits of the one above, so a use there counts half. */
    private static double prominence(Row row) {
        return row.byDepth().entrySet().stream()
                .mapToDouble(use -> Math.scalb(use.getValue(), -use.getKey()))
                .sum();
    }

    private static Optional<Canvas> draw(
            Canvas canvas, Result result, String heading, List<Row> rows, DoubleFunction<String> format) {
        List<Integer> depths = result.stability().stream()
                .map(Stability::depth)
                .distinct()
                .sorted()
                .toList();
        if (rows.isEmpty() || depths.isEmpty()) {
            return Optional.empty();
        }
        double column = (Canvas.WIDTH - Canvas.MARGIN - LABELS) / depths.size();
        double track = column - FIGURE - 12;
        canvas.text(Canvas.MARGIN, 3, heading, Font.MUTED, "start");
        for (int j = 0; j < depths.size(); j++) {
            canvas.text(LABELS + j * column + FIGURE + 12, 3, "Depth " + depths.get(j), Font.MUTED, "start");
        }
        double top = Font.LINE + Canvas.MARGIN;
        canvas.line(Canvas.MARGIN, top, Canvas.WIDTH - Canvas.MARGIN, top, Canvas.MUTED);
        for (Row row : rows) {
            List<String> label = row.font().wrap(row.label(), LABELS - Canvas.MARGIN);
            canvas.allowBreak(top);
            canvas.text(Canvas.MARGIN, top + 6, label, row.font(), "start");
            for (int j = 0; j < depths.size(); j++) {
                double share = row.byDepth().getOrDefault(depths.get(j), 0.0);
                double x = LABELS + j * column + FIGURE + 12;
                canvas.text(x - 6, top + 6, format.apply(share), row.font(), "end");
                canvas.box(x, top + 9, track, 10, Canvas.TINT);
                if (share > 0) {
                    canvas.box(x, top + 9, track * share, 10, Canvas.ACCENT);
                }
            }
            top += label.size() * Font.LINE + 8;
        }
        return Optional.of(canvas);
    }
}
