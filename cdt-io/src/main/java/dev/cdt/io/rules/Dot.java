package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Node;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.StudySummary;
import dev.cdt.engine.result.Subgroup;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Draws a result's tree in Graphviz's language. */
public final class Dot {
    private static final int LINE = 36;

    private Dot() {}

    public static String graph(Result result) {
        Conditions.requireRules(result);
        StudySummary study = result.study();
        String caption = result.estimand()
                        .title(
                                study,
                                result.arms().isEmpty()
                                        ? study.treated()
                                        : result.arms().stream().map(Arm::name).collect(Collectors.joining(", ")))
                + whose(result)
                + ", with 95% intervals."
                + (result.isPartition() ? "" : " The rules overlap.");
        StringBuilder dot = new StringBuilder("digraph subgroups {\n");
        dot.append("  graph [fontname=\"Helvetica\", label=" + label(wrap(caption, 2 * LINE)) + "];\n");
        dot.append("  node [fontname=\"Helvetica\", shape=box];\n  edge [fontname=\"Helvetica\"];\n");
        List<Subgroup> subgroups = result.subgroups();
        for (Node node : result.tree()) {
            List<String> lines = new ArrayList<>();
            node.subgroup().ifPresent(id -> lines.addAll(describe(subgroups.get(id - 1))));
            lines.add(node.treated() + (result.arms().size() > 1 ? " " + study.treated() + ", " : " treated, ")
                    + node.control() + " control");
            dot.append("  n" + node.id() + " [label=" + label(lines)
                    + (node.subgroup().isPresent() ? ", style=\"rounded,bold\"];\n" : "];\n"));
            node.parent()
                    .ifPresent(parent -> dot.append("  n" + parent + " -> n" + node.id() + " [label="
                            + label(wrap(node.label(), LINE)) + "];\n"));
        }
        return dot.append("}\n").toString();
    }

    private static String whose(Result result) {
        List<Subgroup> subgroups = result.subgroups();
        if (subgroups.size() == 1
                && subgroups.get(0).effect().estimate() == result.overall().estimate()) {
            return ", in all rows";
        }
        return result.rows().holdout() > 0 ? ", in held-out rows" : ", corrected for the search";
    }

    private static List<String> describe(Subgroup subgroup) {
        List<String> lines = new ArrayList<>(List.of("Subgroup " + subgroup.id()));
        if (subgroup.arms().isEmpty()) {
            lines.add(effect(subgroup.effect()));
        }
        subgroup.arms().forEach(arm -> lines.addAll(wrap(arm.arm() + ": " + effect(arm.effect()), 2 * LINE)));
        subgroup.action().ifPresent(action -> lines.addAll(wrap("Action: " + action, LINE)));
        return lines;
    }

    private static String effect(Effect effect) {
        return figure(effect.estimate())
                + (effect.isUnbounded()
                        ? " [unbounded]"
                        : " [" + figure(effect.lower()) + ", " + figure(effect.upper()) + "]");
    }

    private static String figure(double value) {
        return Double.isNaN(value)
                ? "n/a"
                : Column.Kind.NUMERIC.format(
                        BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue());
    }

    private static List<String> wrap(String text, int width) {
        List<String> lines = new ArrayList<>();
        StringJoiner line = new StringJoiner(" ");
        for (String word : text.split("[ \\p{Cc}]+", -1)) {
            if (line.length() > 0 && line.length() + word.length() >= width) {
                lines.add(line.toString());
                line = new StringJoiner(" ");
            }
            line.add(word);
        }
        lines.add(line.toString());
        return lines;
    }

    /** Graphviz gives a meaning to backslashes and to HTML's entities, even in a plain label. */
    private static String label(List<String> lines) {
        return lines.stream()
                .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"))
                .collect(Collectors.joining("\\n", "\"", "\""));
    }
}
