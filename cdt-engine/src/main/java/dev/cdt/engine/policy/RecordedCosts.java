package dev.cdt.engine.policy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.arms.ScoreTable;
import dev.cdt.engine.intake.Arms;
import dev.cdt.engine.run.Choices;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What the user's flags and columns say that each arm costs beyond the control.
 *
 * @param byArm for each arm from the control on, each used row's; NaN where only the cost of another arm was recorded
 * @param stated for each other arm, as the user gave it
 * @param paid the arms whose column holds what was paid, and so says nothing of the other arms' rows
 */
public record RecordedCosts(List<double[]> byArm, Map<String, String> stated, List<String> paid) {
    private static final double LARGEST = 1e75;

    /** Reads the costs of these rows of the user's table. If none is given, every arm is free. */
    public static RecordedCosts read(Map<String, Choices.Cost> given, Arms arms, Table table, int[] rows) {
        int[] armOfRow = arms.of(table, rows);
        List<double[]> byArm = new ArrayList<>(List.of(new double[rows.length]));
        Map<String, String> stated = new LinkedHashMap<>();
        List<String> paid = new ArrayList<>();
        ofEachArm(given, arms).forEach((name, cost) -> {
            int arm = byArm.size();
            stated.put(name, cost.toString());
            String source = cost.column();
            if (source == null) {
                byArm.add(Vectors.of(rows.length, row -> cost.amount()));
                return;
            }
            Column column = table.column(source);
            boolean asPaid = isPaid(column.select(rows), armOfRow);
            if (asPaid) {
                paid.add(name);
            }
            byArm.add(Vectors.of(
                    rows.length, i -> asPaid && armOfRow[i] != arm ? Double.NaN : amount(column, rows[i], asPaid)));
        });
        return new RecordedCosts(byArm, stated, paid);
    }

    /** The cost of each arm but the control, in the arms' order. */
    public static Map<String, Choices.Cost> ofEachArm(Map<String, Choices.Cost> given, Arms arms) {
        Map<String, Choices.Cost> named = new LinkedHashMap<>();
        given.forEach((name, cost) -> {
            if (name.equals(Choices.EVERY_ARM)) {
                return;
            }
            String arm = Arms.find(arms.names(), name)
                    .orElseThrow(() -> new InputException("--cost names the arm " + Words.quoted(name)
                            + ", which this analysis does not have. Choose from: " + Words.list(arms.treatedNames())
                            + "."));
            if (arm.equals(arms.control()) && !cost.equals(new Choices.Cost(0, null))) {
                throw new InputException("--cost names the control, " + Words.quoted(arm)
                        + ". Give what each other arm costs beyond it.");
            }
            if (named.put(arm, cost) != null) {
                throw new InputException("--cost names the arm " + Words.quoted(arm) + " twice. Give it one cost.");
            }
        });

        Map<String, Choices.Cost> costs = new LinkedHashMap<>();
        for (String arm : arms.treatedNames()) {
            Choices.Cost cost =
                    given.isEmpty() ? new Choices.Cost(0, null) : named.getOrDefault(arm, given.get(Choices.EVERY_ARM));
            if (cost == null) {
                throw new InputException("--cost is missing for the arm " + Words.quoted(arm) + ". Add --cost "
                        + Words.quoted(arm + "=C") + ", with 0 for C if it is free.");
            }
            costs.put(arm, cost);
        }
        return costs;
    }

    /** Whether the used rows of a column hold what was paid: something for some row, and nothing for any control. */
    public static boolean isPaid(Column costs, int[] armOfRow) {
        int[] charged = Vectors.rowsWhere(armOfRow.length, row -> costs.get(row) > 0);
        return charged.length > 0 && IntStream.of(charged).noneMatch(row -> armOfRow[row] == 0);
    }

    /**
     * By arm, each row's doubly robust score for its cost. So the error in an estimated cost is in the interval of
     * whatever is valued with them.
     */
    List<double[]> scores(Costs costs, ScoreTable table) {
        return IntStream.range(0, byArm.size())
                .mapToObj(arm -> Vectors.of(table.arms().length, row -> {
                    double expected = costs.expected().get(arm)[row];
                    return table.arms()[row] == arm
                            ? expected
                                    + (byArm.get(arm)[row] - expected)
                                            / table.chances().get(arm)[row]
                            : expected;
                }))
                .toList();
    }

    private static double amount(Column column, int row, boolean asPaid) {
        if (column.kind() != Column.Kind.NUMERIC || !(column.get(row) >= 0 && column.get(row) < LARGEST)) {
            throw new InputException(
                    "Column " + Words.quoted(column.name()) + ", the cost, is "
                            + (column.isMissing(row) ? "missing" : Words.quoted(column.text(row))) + " in data row "
                            + (row + 1)
                            + (asPaid
                                    ? ", which was treated. Give every treated row what was paid for it: a number, and 0 if nothing was."
                                    : ". Give every row what treating it would cost: a number, 0 or more. Or give what was paid, with 0 or a blank for every control."));
        }
        return column.get(row);
    }
}
