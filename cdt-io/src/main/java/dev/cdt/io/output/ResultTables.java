package dev.cdt.io.output;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.ArmEffect;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Survival;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Writes a result's tables as CSV. Numbers are in full precision, a missing one is an empty cell, and text that a
 * spreadsheet would run as a formula gets an apostrophe before it. The writer is left open.
 */
public final class ResultTables {
    private ResultTables() {}

    /** Writes subgroups.csv: each rule with its counts and effect, its contrast if rules overlap, and its events if the outcome is a time. Several arms have a line each in each subgroup, a ratio adds its scale, an instrument the effect of assignment and the compliance, and a policy the action. */
    public static void writeSubgroups(Result result, Writer out) throws IOException {
        CsvWriter csv = new CsvWriter(out);
        List<String> names =
                new ArrayList<>(List.of("subgroup", "rule", "treated", "control", "estimate", "se", "lower", "upper"));
        if (!result.isPartition()) {
            names.addAll(List.of("contrast", "contrast_se", "contrast_lower", "contrast_upper", "contrast_p"));
        }
        if (result.survival().isPresent()) {
            names.addAll(List.of(
                    "treated_events",
                    "control_events",
                    "treated_mean",
                    "control_mean",
                    "hazard_ratio",
                    "hazard_ratio_lower",
                    "hazard_ratio_upper"));
        }
        ratioScale(result).ifPresent(scale -> names.add("scale"));
        if (result.estimand().instrument().isPresent()) {
            Stream.of("assignment", "compliance")
                    .forEach(name -> Stream.of("", "_se", "_lower", "_upper").forEach(part -> names.add(name + part)));
        }
        if (!result.arms().isEmpty()) {
            names.add(2, "arm");
        }
        result.policy().ifPresent(policy -> names.add("action"));
        csv.row(names);
        for (Subgroup subgroup : result.subgroups()) {
            if (result.arms().isEmpty()) {
                write(result, subgroup, Line.of(result, subgroup), csv);
            }
            for (int k = 0; k < result.arms().size(); k++) {
                write(
                        result,
                        subgroup,
                        Line.of(result.arms().get(k), subgroup.arms().get(k)),
                        csv);
            }
        }
    }

    /** One arm against the control, in one subgroup. */
    private record Line(
            Optional<String> arm,
            long treated,
            long control,
            Effect effect,
            Optional<Effect> contrast,
            double contrastP,
            Optional<Survival> survival) {
        static Line of(Result result, Subgroup own) {
            return new Line(
                    Optional.empty(),
                    own.treated(),
                    own.control(),
                    own.effect(),
                    own.contrast(),
                    own.contrastP(),
                    result.survival());
        }

        static Line of(Arm arm, ArmEffect own) {
            return new Line(
                    Optional.of(own.arm()),
                    own.treated(),
                    own.control(),
                    own.effect(),
                    own.contrast(),
                    own.contrastP(),
                    arm.survival());
        }
    }

    /**
     * Writes rows.csv: each used row's number, split, subgroup, teacher's effect and any action.
     *
     * @throws IllegalArgumentException for a result that was read from a file, which has no rows
     */
    public static void writeRows(Result result, Writer out) throws IOException {
        Table rows = result.usedRows().orElseThrow(() -> new IllegalArgumentException("A stored result has no rows."));
        List<String> names = Stream.concat(Stream.of("row", "split", "subgroup"), rows.names().stream())
                .distinct()
                .toList();
        write(rows, names, out);
    }

    /**
     * Writes predictions.csv: each new row's number, teacher's effect, subgroup and any action.
     *
     * @throws IllegalArgumentException for a result without predictions
     */
    public static void writePredictions(Result result, Writer out) throws IOException {
        Table rows =
                result.predictions().orElseThrow(() -> new IllegalArgumentException("The result has no predictions."));
        write(rows, rows.names(), out);
    }

    private static void write(Table rows, List<String> names, Writer out) throws IOException {
        List<Column> columns = names.stream().map(rows::column).toList();
        CsvWriter csv = new CsvWriter(out);
        csv.row(names);
        for (int row = 0; row < rows.rowCount(); row++) {
            for (Column column : columns) {
                csv.text(column.text(row));
            }
            csv.endRow();
        }
    }

    private static void write(Result result, Subgroup subgroup, Line line, CsvWriter csv) throws IOException {
        csv.number(subgroup.id()).text(subgroup.description());
        line.arm().ifPresent(csv::text);
        csv.text(Long.toString(line.treated())).text(Long.toString(line.control()));
        write(Optional.of(line.effect()), csv);
        if (!result.isPartition()) {
            write(line.contrast(), csv);
            csv.number(line.contrastP());
        }
        line.survival().map(survival -> survival.of(subgroup)).ifPresent(arms -> {
            csv.text(Long.toString(arms.treated().events()))
                    .text(Long.toString(arms.control().events()));
            csv.number(line.effect().treatedMean()).number(line.effect().controlMean());
            csv.number(arms.hazardRatio().estimate())
                    .number(arms.hazardRatio().lower())
                    .number(arms.hazardRatio().upper());
        });
        ratioScale(result).ifPresent(csv::text);
        if (result.estimand().instrument().isPresent()) {
            write(line.effect().assignment(), csv);
            write(line.effect().compliance(), csv);
        }
        subgroup.action().ifPresent(csv::text);
        csv.endRow();
    }

    private static Optional<String> ratioScale(Result result) {
        return Optional.of(result.estimand().scale()).filter(scale -> !scale.equals("difference"));
    }

    private static void write(Optional<Effect> effect, CsvWriter csv) {
        List<Function<Effect, Double>> figures =
                List.of(Effect::estimate, Effect::standardError, Effect::lower, Effect::upper);
        figures.forEach(figure -> csv.number(effect.map(figure).orElse(Double.NaN)));
    }
}
