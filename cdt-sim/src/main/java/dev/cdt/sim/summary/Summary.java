package dev.cdt.sim.summary;

import dev.cdt.api.data.Table;
import dev.cdt.io.output.CsvWriter;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.ledger.Csv;
import dev.cdt.sim.ledger.Entry;
import dev.cdt.sim.notation.Spec;
import dev.cdt.sim.preset.Presets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every cell of a study. It does not depend on the order in which the lines were written. */
public record Summary(List<Cell> cells) {
    /** The heads of designs that stand for a mean, with the heads of what they average. */
    private static final Map<String, List<String>> MEANS = new TreeMap<>(Map.of(
            "mean", List.of("and", "additive", "or"),
            "diffuse-mean", Presets.DIFFUSE,
            "nie-wager-mean", Presets.NIE_WAGER,
            "benchtm-mean", Presets.BENCHTM,
            "benchtm-null-mean", Presets.BENCHTM_NULL));

    public static Summary of(List<String> designs, List<String> methods, List<Entry> entries, @Nullable Table file) {
        Map<List<String>, List<Entry>> grouped = entries.stream()
                .sorted(Comparator.comparingDouble(entry -> entry.number("replicate")))
                .collect(Collectors.groupingBy(entry -> List.of(entry.text("design"), entry.text("method"))));
        Map<List<String>, Cell> cells = new LinkedHashMap<>();
        for (String design : designs) {
            for (String method : methods) {
                List<Entry> lines = grouped.get(List.of(design, method));
                if (lines != null) {
                    List<Entry> twin = Agreement.twin(method, methods)
                            .map(other -> grouped.get(List.of(design, other)))
                            .orElse(List.of());
                    cells.put(List.of(design, method), Cell.of(Design.parse(design, file), method, lines, twin));
                }
            }
        }
        List<Cell> all = new ArrayList<>(cells.values());
        for (Cell cell : cells.values()) {
            String head = Spec.parse(cell.design()).head();
            String settings = cell.design().substring(head.length());
            MEANS.forEach((mean, averaged) -> {
                List<Cell> parts = averaged.stream()
                        .map(shape -> cells.get(List.of(shape + settings, cell.method())))
                        .filter(Objects::nonNull)
                        .toList();
                if (head.equals(averaged.get(0)) && parts.size() == averaged.size()) {
                    all.add(Cell.average(mean + settings, parts));
                }
            });
        }
        return new Summary(all);
    }

    public static boolean isMean(String design) {
        return MEANS.containsKey(Spec.parse(design).head());
    }

    public String csv() {
        StringBuilder text = new StringBuilder("design,method,metric,estimate,se,n,replicates,failed\n");
        for (Cell cell : cells) {
            Map<String, Figure> figures = new LinkedHashMap<>(cell.figures());
            // Every cell has this line, so one that always failed is not lost from sight.
            figures.put(
                    "failure",
                    Figure.mean(IntStream.range(0, cell.replicates()).mapToDouble(i -> i < cell.failed() ? 1 : 0)));
            figures.forEach((metric, figure) -> text.append(Csv.line(List.of(
                    cell.design(),
                    cell.method(),
                    metric,
                    CsvWriter.cell(figure.estimate()),
                    CsvWriter.cell(figure.se()),
                    Integer.toString(figure.replicates()),
                    Integer.toString(cell.replicates()),
                    Integer.toString(cell.failed())))));
        }
        return text.toString();
    }

    /** The metrics that some cell has, among these patterns. A pattern may end in a star. */
    public List<String> metrics(List<String> patterns) {
        List<String> present = cells.stream()
                .flatMap(cell -> cell.figures().keySet().stream())
                .distinct()
                .toList();
        return patterns.stream()
                .flatMap(pattern -> present.stream()
                        .filter(metric -> pattern.endsWith("*")
                                ? metric.startsWith(pattern.replace("*", ""))
                                : metric.equals(pattern)))
                .toList();
    }

    /** A header, then a line for each cell. */
    public List<List<String>> table(List<String> patterns) {
        List<String> metrics = metrics(patterns);
        List<List<String>> lines = new ArrayList<>();
        lines.add(Stream.concat(Stream.of("design", "method", "replicates", "failed"), metrics.stream())
                .toList());
        for (Cell cell : cells) {
            lines.add(Stream.concat(
                            Stream.of(
                                    cell.design(),
                                    cell.method(),
                                    Integer.toString(cell.replicates()),
                                    Integer.toString(cell.failed())),
                            metrics.stream().map(metric -> cell.get(metric).text()))
                    .toList());
        }
        return lines;
    }

    /** A sentence for each method that failed, and for each that a check stopped, with its first error. */
    public static List<String> failures(List<Entry> entries) {
        return Stream.concat(
                        sentences(entries.stream().filter(entry -> entry.failed() && !entry.stopped()), " failed "),
                        sentences(entries.stream().filter(Entry::stopped), " was stopped by a check "))
                .toList();
    }

    private static Stream<String> sentences(Stream<Entry> entries, String verb) {
        Map<String, List<Entry>> byMethod = entries.collect(
                Collectors.groupingBy(entry -> entry.text("method"), TreeMap::new, Collectors.toList()));
        return byMethod.entrySet().stream()
                .map(failed -> "Method " + failed.getKey() + verb
                        + failed.getValue().size() + " time(s); its figures are over the other fits. One error: "
                        + failed.getValue().stream()
                                .map(entry -> entry.text("error"))
                                .sorted()
                                .findFirst()
                                .orElseThrow());
    }
}
