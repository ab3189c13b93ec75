package dev.cdt.sim.summary;

import dev.cdt.sim.design.Design;
import dev.cdt.sim.ledger.Entry;
import dev.cdt.sim.method.Method;
import dev.cdt.sim.metric.Scorecard;
import dev.cdt.sim.preset.Presets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One method on one design, over the replicates.
 *
 * @param replicates those that ran, the failed and the stopped among them
 * @param figures by metric, over those that gave a result
 * @param entries the lines behind it; none for a mean of designs
 */
public record Cell(
        String design, String method, int replicates, int failed, Map<String, Figure> figures, List<Entry> entries) {
    private static final double LEVEL = 0.05;

    /** The twin's lines are those of the same method under another seed, if the study has it. */
    static Cell of(Design design, String method, List<Entry> entries, List<Entry> twin) {
        List<Entry> good = entries.stream().filter(entry -> !entry.failed()).toList();
        Map<String, Figure> figures = new LinkedHashMap<>();
        BiConsumer<String, ToDoubleFunction<Entry>> add =
                (metric, value) -> figures.put(metric, Figure.mean(good.stream().mapToDouble(value)));
        for (String metric : List.of(
                "f1",
                "tp",
                "fp",
                "subgroups",
                "any_split",
                "detected",
                "top_is_moderator",
                "width",
                "threshold_rmse_x1",
                "threshold_rmse_x2",
                "effect_rmse",
                "teacher_mse",
                "gain",
                "calibration",
                "ssi_1",
                "ssi_2",
                "ssi_3",
                "ssi_4",
                "cpu_seconds")) {
            add.accept(metric, entry -> entry.number(metric));
        }
        figures.put("stopped", Figure.mean(entries.stream().mapToDouble(entry -> entry.stopped() ? 1 : 0)));
        figures.put("coverage", Figure.ratio(column(good, "covered"), column(good, "intervals")));
        List<Entry> split =
                good.stream().filter(entry -> entry.number("any_split") == 1).toList();
        figures.put("split_coverage", Figure.ratio(column(split, "covered"), column(split, "intervals")));
        figures.put("split_width", Figure.mean(Arrays.stream(column(split, "width"))));
        figures.putAll(Agreement.of(good, twin));
        for (String interval : List.of("overall", "best_hybrid", "best_conditional", "best_naive")) {
            add.accept(interval + "_coverage", entry -> entry.number(interval + "_covered"));
        }
        add.accept("null_rejection", entry -> rejection(entry, 1));
        add.accept("power", entry -> rejection(entry, 0));
        if (Method.parse(method).selects()) {
            addCandidates(good, add);
        }
        for (String feature : design.covariates()) {
            add.accept("uses_" + feature, entry -> entry.words("features").contains(Scorecard.word(feature)) ? 1 : 0);
        }
        figures.values().removeIf(figure -> !figure.exists());
        long failed = entries.stream()
                .filter(entry -> entry.failed() && !entry.stopped())
                .count();
        return new Cell(design.name(), method, entries.size(), (int) failed, figures, entries);
    }

    /** Designs draw their data independently, so their errors add in squares. */
    static Cell average(String design, List<Cell> parts) {
        Map<String, Figure> figures = new LinkedHashMap<>();
        for (String metric : parts.get(0).figures.keySet()) {
            figures.put(
                    metric,
                    Figure.average(parts.stream().map(part -> part.get(metric)).toList()));
        }
        if (Presets.RECORDS
                .keySet()
                .containsAll(parts.stream().map(Cell::design).toList())) {
            figures.put("over_records", overRecords(parts));
        }
        figures.values().removeIf(figure -> !figure.exists());
        return new Cell(
                design,
                parts.get(0).method,
                parts.stream().mapToInt(Cell::replicates).sum(),
                parts.stream().mapToInt(Cell::failed).sum(),
                figures,
                List.of());
    }

    /** The geometric mean of each design's error over its record, with the delta method's standard error. */
    private static Figure overRecords(List<Cell> parts) {
        Figure log = Figure.average(parts.stream()
                .map(part -> {
                    Figure error = part.get("teacher_mse");
                    double record = Objects.requireNonNull(Presets.RECORDS.get(part.design()));
                    return new Figure(
                            StrictMath.log(error.estimate() / record),
                            error.se() / error.estimate(),
                            error.replicates());
                })
                .toList());
        double mean = StrictMath.exp(log.estimate());
        return new Figure(mean, mean * log.se(), log.replicates());
    }

    public Figure get(String metric) {
        return figures.getOrDefault(metric, Figure.NONE);
    }

    private static double rejection(Entry entry, int trueNull) {
        double p = entry.number("heterogeneity_p");
        if (entry.number("true_null") != trueNull || Double.isNaN(p)) {
            return Double.NaN;
        }
        return p < LEVEL ? 1 : 0;
    }

    private static void addCandidates(List<Entry> entries, BiConsumer<String, ToDoubleFunction<Entry>> add) {
        List<String> teachers = entries.stream()
                .flatMap(entry -> candidates(entry).keySet().stream())
                .distinct()
                .sorted()
                .toList();
        for (String teacher : teachers) {
            add.accept("selected_" + teacher, entry -> entry.text("teacher").equals(teacher) ? 1 : 0);
            IntStream.rangeClosed(1, 4)
                    .forEach(depth -> add.accept("ssi_" + depth + "_" + teacher, entry -> {
                        List<String> words = candidates(entry).get(teacher);
                        return words == null ? Double.NaN : Double.parseDouble(words.get(depth));
                    }));
        }
    }

    /** Each candidate's id and then its SSI at each depth. */
    private static Map<String, List<String>> candidates(Entry entry) {
        return Arrays.stream(entry.text("candidates").split(";", -1))
                .filter(part -> !part.isEmpty())
                .map(part -> List.of(part.split(" ", -1)))
                .collect(Collectors.toMap(words -> words.get(0), words -> words));
    }

    private static double[] column(List<Entry> entries, String name) {
        return entries.stream().mapToDouble(entry -> entry.number(name)).toArray();
    }
}
