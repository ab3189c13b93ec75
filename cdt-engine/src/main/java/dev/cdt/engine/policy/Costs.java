package dev.cdt.engine.policy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.intake.Arms;
import dev.cdt.engine.run.Choices;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What each arm costs beyond the control, in the outcome's unit.
 *
 * @param byArm for each arm from the control on, each used row's
 * @param stated for each other arm, as the user gave it
 */
public record Costs(List<double[]> byArm, Map<String, String> stated) {

    /** Reads the costs of these rows of the user's table. If none is given, every arm is free. */
    public static Costs read(Map<String, Choices.Cost> given, Arms arms, Table table, int[] rows) {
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
        List<double[]> byArm = new ArrayList<>(List.of(new double[rows.length]));
        Map<String, String> stated = new LinkedHashMap<>();
        for (String arm : arms.treatedNames()) {
            Choices.Cost cost =
                    given.isEmpty() ? new Choices.Cost(0, null) : named.getOrDefault(arm, given.get(Choices.EVERY_ARM));
            if (cost == null) {
                throw new InputException("--cost is missing for the arm " + Words.quoted(arm) + ". Add --cost "
                        + Words.quoted(arm + "=C") + ", with 0 for C if it is free.");
            }
            stated.put(arm, cost.toString());
            String column = cost.column();
            byArm.add(
                    column == null
                            ? Vectors.of(rows.length, row -> cost.amount())
                            : values(table.column(column), rows));
        }
        return new Costs(byArm, stated);
    }

    private static double[] values(Column column, int[] rows) {
        for (int row : rows) {
            if (column.kind() != Column.Kind.NUMERIC || !(column.get(row) >= 0 && column.get(row) < 1e75)) {
                throw new InputException("Column " + Words.quoted(column.name()) + ", the cost, is "
                        + (column.isMissing(row) ? "missing" : Words.quoted(column.text(row))) + " in data row "
                        + (row + 1)
                        + ". Give every row, the controls too, what treating it would cost: a number, 0 or more.");
            }
        }
        return column.select(rows).toArray();
    }
}
