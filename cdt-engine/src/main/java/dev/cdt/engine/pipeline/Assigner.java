package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Finds the subgroups of a table's rows, and counts the rows that have none. */
public final class Assigner {
    private final Result result;
    private final boolean partition;
    private final List<Subgroup> subgroups;
    private final List<Rule> rules;
    private final List<String> names;
    private long unlabelled;
    private long meetingNone;

    public Assigner(Result result) {
        this.result = result;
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
     * A value of which the study says nothing meets no condition. Where rules overlap it leaves the row without any label,
     * since the rule that it would have met may be the most important.
     *
     * @param rows how many; a table for rules without conditions has no columns to tell it
     */
    public List<Column> assign(List<Observed> features, int rows) {
        Table table = Table.of(features.stream().map(Observed::column).toList());
        BitSet doubtful = unknown(features, name -> true);
        List<IntPredicate> tests = rules.stream()
                .map(rule -> {
                    BitSet unknown = partition
                            ? unknown(
                                    features,
                                    name -> rule.conditions().stream()
                                            .anyMatch(condition ->
                                                    condition.feature().equals(name)))
                            : doubtful;
                    return rule.on(table).and(row -> !unknown.get(row));
                })
                .toList();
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
            unlabelled += first[row] < 0 && doubtful.get(row) ? 1 : 0;
            meetingNone += first[row] < 0 && !doubtful.get(row) ? 1 : 0;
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
                            .mapToObj(g -> g < 0
                                    ? result.study().control()
                                    : subgroups.get(g).action().orElseThrow())
                            .toArray(String[]::new)));
        }
        return columns;
    }

    private static BitSet unknown(List<Observed> features, Predicate<String> tested) {
        BitSet rows = new BitSet();
        features.stream()
                .filter(feature -> tested.test(feature.column().name()))
                .forEach(feature -> rows.or(feature.unknown()));
        return rows;
    }

    /** How many rows have had no label because the study says nothing about them. */
    public long unlabelled() {
        return unlabelled;
    }

    /** A sentence on so many such rows. */
    public static String describeUnlabelled(Result result, long count) {
        return "The subgroup and effect are empty in " + rows(count)
                + ", where the rules turn on a category that the analysis never saw, or on a missing value where it had none."
                + (result.policy().isPresent()
                        ? " The action there is the control, "
                                + Words.excerpt(result.study().control()) + "."
                        : "");
    }

    static String rows(long count) {
        return count + (count == 1 ? " row" : " rows");
    }

    /** Says how to read the labels, where that is not plain. */
    public void report(List<String> warnings) {
        if (unlabelled > 0) {
            warnings.add(describeUnlabelled(result, unlabelled));
        }
        if (!partition) {
            warnings.add("These rules overlap. A row lists every rule that it meets, and gets the average effect in the"
                    + " first of them, which is the most important.");
        }
        if (meetingNone > 0) {
            warnings.add("No rule is met by " + rows(meetingNone) + ", whose subgroup and effect are empty.");
        }
    }
}
