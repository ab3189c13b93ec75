package dev.cdt.io.rules;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;

/** Finds the subgroups of a table's rows, and counts the rows that have none. */
public final class Assigner {
    public static final String SUBGROUP = "subgroup";
    public static final String EFFECT = "effect";

    private final boolean partition;
    private final List<Rule> rules;
    private final double[] estimates;
    private long unassigned;

    public Assigner(Result result) {
        this.partition = result.isPartition();
        this.rules = result.subgroups().stream().map(Subgroup::rule).toList();
        this.estimates = result.subgroups().stream()
                .mapToDouble(subgroup -> subgroup.effect().estimate())
                .toArray();
    }

    /**
     * A column of ids, joined by ";" where rules overlap, and one of the effect in each row's first subgroup.
     *
     * @param rows how many; a table for rules without conditions has no columns to tell it
     */
    public List<Column> assign(Table table, int rows) {
        List<IntPredicate> tests = rules.stream().map(rule -> rule.on(table)).toList();
        String[] ids = new String[rows];
        double[] effects = new double[rows];
        for (int row = 0; row < rows; row++) {
            StringJoiner met = new StringJoiner(";");
            effects[row] = Double.NaN;
            for (int i = 0; i < tests.size() && !(partition && met.length() > 0); i++) {
                if (tests.get(i).test(row)) {
                    effects[row] = met.length() == 0 ? estimates[i] : effects[row];
                    met.add(Integer.toString(i + 1));
                }
            }
            ids[row] = met.toString();
            unassigned += ids[row].isEmpty() ? 1 : 0;
        }
        return List.of(Column.categorical(SUBGROUP, ids), Column.numeric(EFFECT, effects));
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
