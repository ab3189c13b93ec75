package dev.cdt.testsupport;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Puts chosen rules in a result's document. Subgroup k has the effect k + 0.5, and hangs from the root. */
public final class ChosenRules {
    private ChosenRules() {}

    public static Map<String, Object> in(
            Map<String, Object> original, Table table, boolean partition, List<Rule> rules) {
        Map<String, Object> document = new LinkedHashMap<>(original);
        List<Object> subgroups = new ArrayList<>();
        List<Object> tree = new ArrayList<>(List.of(node(1, "everyone")));
        for (Rule rule : rules) {
            int id = subgroups.size() + 1;
            subgroups.add(Map.of(
                    "id",
                    id,
                    "rule",
                    rule.toString(),
                    "conditions",
                    rule.conditions().stream().map(ChosenRules::condition).toList(),
                    "treated",
                    10,
                    "control",
                    11,
                    "estimate",
                    id + 0.5));
            Map<String, Object> leaf = node(id + 1, rule.toString());
            leaf.putAll(Map.of("parent", 1, "subgroup", id));
            tree.add(leaf);
        }
        document.putAll(Map.of("partition", partition, "subgroups", subgroups, "tree", tree));
        document.put(
                "features", table.columns().stream().map(ChosenRules::feature).toList());
        document.put("best", null);
        return document;
    }

    public static Map<String, Object> withSource(Map<String, Object> original, Map<String, String> source) {
        Map<String, Object> document = new LinkedHashMap<>(original);
        Map<Object, Object> provenance = new LinkedHashMap<>((Map<?, ?>) document.getOrDefault("provenance", Map.of()));
        provenance.put("source", source);
        document.put("provenance", provenance);
        return document;
    }

    /** The leaves of a full tree below a rule. */
    public static List<Rule> leaves(Rule parent, int depth, Supplier<Condition> splits) {
        if (depth == 0) {
            return List.of(parent);
        }
        Condition split = splits.get();
        return Stream.of(split, split.negate())
                .flatMap(side -> leaves(parent.and(side), depth - 1, splits).stream())
                .toList();
    }

    private static Map<String, Object> feature(Column column) {
        return Map.of(
                "name",
                column.name(),
                "kind",
                column.kind().name().toLowerCase(Locale.ROOT),
                "hasMissing",
                column.hasMissing(),
                "hasUnlisted",
                false);
    }

    private static Map<String, Object> node(int id, String label) {
        Map<String, Object> node = new HashMap<>(Map.of("id", id, "label", label, "teacherEffects", Map.of()));
        node.putAll(Map.of("trainTreated", 20, "trainControl", 21, "treated", 10, "control", 11));
        return node;
    }

    private static Map<String, Object> condition(Condition condition) {
        Map<String, Object> fields = new HashMap<>(Map.of(
                "feature", condition.feature(), "op", condition.operator().symbol(), "missing", condition.missing()));
        fields.putAll(
                condition.operator() == Condition.Operator.IN
                        ? Map.of("values", condition.values(), "otherValues", condition.otherValues())
                        : Map.of("value", condition.threshold()));
        return fields;
    }
}
