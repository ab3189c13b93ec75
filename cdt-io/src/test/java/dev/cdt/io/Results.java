package dev.cdt.io;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Result;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Results with chosen rules, in which subgroup k has the effect k + 0.5 and hangs from the root. */
final class Results {
    private Results() {}

    static Result version1() {
        return ResultFile.read(new ByteArrayInputStream(Fixtures.bytes("result-v1.json")), "result-v1.json");
    }

    static Result of(Table table, boolean partition, List<Rule> rules) {
        Map<String, Object> document = new LinkedHashMap<>(version1().toDocument());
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
                    rule.conditions().stream().map(Results::condition).toList(),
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
        document.put("features", table.columns().stream().map(Results::feature).toList());
        document.put("best", null);
        return Result.fromDocument(document);
    }

    /** The two sides of one condition. */
    static Result split(Table table, Condition condition) {
        return of(table, true, List.of(Rule.of(condition), Rule.of(condition.negate())));
    }

    static Result withSource(Result result, Map<String, String> source) {
        Map<String, Object> document = new LinkedHashMap<>(result.toDocument());
        Map<Object, Object> provenance = new LinkedHashMap<>((Map<?, ?>) document.get("provenance"));
        provenance.put("source", source);
        document.put("provenance", provenance);
        return Result.fromDocument(document);
    }

    private static Map<String, Object> feature(Column column) {
        return Map.of(
                "name",
                column.name(),
                "kind",
                column.kind().name().toLowerCase(Locale.ROOT),
                "hasMissing",
                column.hasMissing());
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
