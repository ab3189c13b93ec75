package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Choices;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    private static final int CONTROLS = 1;
    private static final int OTHERS = 2;

    /** Reads the costs of the used rows. If none is given, every arm is free. */
    public static RecordedCosts read(Map<String, Choices.Cost> given, Cohort cohort) {
        Arms arms = cohort.census().arms();
        int[] rows = cohort.inputRows();
        int[] armOfRow = cohort.arms();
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
            Column column = cohort.input().column(source);
            boolean asPaid = isPaid(source, cohort);
            if (asPaid) {
                paid.add(name);
            }
            byArm.add(Vectors.of(
                    rows.length,
                    i -> asPaid && armOfRow[i] != arm ? Double.NaN : amount(column, rows[i], asPaid, cohort)));
        });
        return new RecordedCosts(byArm, stated, paid);
    }

    /** The cost of each arm but the control, in the arms' order. */
    public static Map<String, Choices.Cost> ofEachArm(Map<String, Choices.Cost> given, Arms arms) {
        Choices.Cost free = new Choices.Cost(0, null);
        if (given.entrySet().stream()
                .anyMatch(cost -> Arms.find(arms.names(), cost.getKey()).equals(Optional.of(arms.control()))
                        && !cost.getValue().equals(free))) {
            throw new InputException("--cost names the control, " + Words.quoted(arms.control())
                    + ". Give what each other arm costs beyond it.");
        }
        Map<String, Choices.Cost> costs =
                arms.ofEach(given.isEmpty() ? Map.of(Choices.EVERY_ARM, free) : given, "--cost");
        for (String arm : arms.treatedNames()) {
            if (!costs.containsKey(arm)) {
                throw new InputException("--cost is missing for the arm " + Words.quoted(arm) + ". Add --cost "
                        + Words.quoted(arm + "=C") + ", with 0 for C if it is free.");
            }
        }
        return costs;
    }

    /** Whether a column holds what was paid: something for some used row, and nothing for any control. */
    public static boolean isPaid(String column, Cohort cohort) {
        return cohort.census()
                        .charged(column)
                        .orElseGet(
                                () -> charged(cohort.input().column(column).select(cohort.inputRows()), cohort.arms()))
                == OTHERS;
    }

    /** A bit for whether any control has a cost, and a bit for any other row. */
    static int charged(Column costs, int[] armOfRow) {
        return IntStream.range(0, armOfRow.length)
                .filter(row -> costs.get(row) > 0)
                .map(row -> armOfRow[row] == 0 ? CONTROLS : OTHERS)
                .reduce(0, (a, b) -> a | b);
    }

    private static double amount(Column column, int row, boolean asPaid, Cohort cohort) {
        if (column.kind() != Column.Kind.NUMERIC || !(column.get(row) >= 0 && column.get(row) < LARGEST)) {
            throw new InputException(
                    "Column " + Words.quoted(column.name()) + ", the cost, is "
                            + (column.isMissing(row) ? "missing" : Words.quoted(column.text(row))) + " in "
                            + cohort.place(row)
                            + (asPaid
                                    ? ", which was treated. Give every treated row what was paid for it: a number, and 0 if nothing was."
                                    : ". Give every row what treating it would cost: a number, 0 or more. Or give what was paid, with 0 or a blank for every control."));
        }
        return column.get(row);
    }
}
