package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the subgroups of a table's rows, and counts the rows that have none. */
public final class Assigner {
    private final boolean partition;
    private final List<Subgroup> subgroups;
    private final List<Rule> rules;
    private final List<String> names;
    private long unassigned;

    public Assigner(Result result) {
        this.partition = result.isPartition();
        this.subgroups = result.subgroups();
        this.rules = subgroups.stream().map(Subgroup::rule).toList();
        this.names = names(result);
    }

    /** The columns that rows are given: "subgroup", then "effect" or "effect_ARM" for each arm, then any "action". */
    public static List<String> names(Result result) {
        List<String> names = new ArrayList<>(List.of("subgroup"));
        names.addAll(
                result.arms().isEmpty()
                        ? List.of("effect")
                        : result.arms().stream()
                                .map(arm -> "effect_" + arm.name())
                                .toList());
        result.policy().ifPresent(policy -> names.add("action"));
        return names;
    }

    /** A subgroup's value in each of the columns of effects. */
    public static double[] effects(Subgroup subgroup) {
        return subgroup.arms().isEmpty()
                ? new double[] {subgroup.effect().estimate()}
                : subgroup.arms().stream()
                        .mapToDouble(arm -> arm.effect().estimate())
                        .toArray();
    }

    /**
     * The columns of {@link #names}. Ids are joined by ";" where rules overlap, and effects are of a row's first subgroup.
     *
     * @param rows how many; a table for rules without conditions has no columns to tell it
     */
    public List<Column> assign(Table table, int rows) {
        List<IntPredicate> tests = rules.stream().map(rule -> rule.on(table)).toList();
        String[] ids = new String[rows];
        int[] first = new int[rows];
        for (int row = 0; row < rows; row++) {
            StringJoiner met = new StringJoiner(";");
            first[row] = -1;
            for (int i = 0; i < tests.size() && !(partition && met.length() > 0); i++) {
                if (tests.get(i).test(row)) {
                    first[row] = met.length() == 0 ? i : first[row];
                    met.add(Integer.toString(i + 1));
                }
            }
            ids[row] = met.toString();
            unassigned += ids[row].isEmpty() ? 1 : 0;
        }
        List<Column> columns = new ArrayList<>(List.of(Column.categorical(names.get(0), ids)));
        double[][] effects = subgroups.stream().map(Assigner::effects).toArray(double[][]::new);
        IntStream.range(0, effects[0].length)
                .forEach(arm -> columns.add(Column.numeric(
                        names.get(1 + arm),
                        Arrays.stream(first)
                                .mapToDouble(g -> g < 0 ? Double.NaN : effects[g][arm])
                                .toArray())));
        if (columns.size() < names.size()) {
            columns.add(Column.categorical(
                    names.get(columns.size()),
                    Arrays.stream(first)
                            .mapToObj(
                                    g -> g < 0 ? "" : subgroups.get(g).action().orElseThrow())
                            .toArray(String[]::new)));
        }
        return columns;
    }

    /** Says how to read the labels, where that is not plain. */
    public void report(List<String> warnings) {
        if (!partition) {
            warnings.add("These rules overlap. A row lists every rule that it meets, and gets the average effect in the"
                    + " first of them, which is the most important.");
        }
        if (unassigned > 0) {
            warnings.add(
                    "No rule is met by " + FeatureReader.rows(unassigned) + ", whose subgroup and effect are empty.");
        }
    }
}
