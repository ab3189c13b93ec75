package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Plan;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the table of --plan, which has a row for each level. */
public final class PlanTable {
    private static final List<String> COLUMNS = List.of("factor", "label", "rule", "prespecified", "ordered");

    private PlanTable() {}

    /** A row that names no factor belongs to the one above. */
    public static List<Plan.Factor> read(Table plan) {
        for (String name : plan.names()) {
            if (Arms.find(COLUMNS, name).isEmpty()) {
                throw InputException.unknown("column of a plan", name, COLUMNS);
            }
        }
        Map<String, List<Integer>> rows = new LinkedHashMap<>();
        String factor = "";
        for (int row = 0; row < plan.rowCount(); row++) {
            factor = cell(plan, "factor", row).orElse(factor);
            if (factor.isEmpty() || cell(plan, "rule", row).isEmpty()) {
                throw new InputException(place(row) + "it has no " + (factor.isEmpty() ? "factor" : "rule")
                        + ". Give the plan the columns factor, label and rule, and a row for each subgroup.");
            }
            rows.computeIfAbsent(factor, name -> new ArrayList<>()).add(row);
        }
        return rows.entrySet().stream()
                .map(each -> new Plan.Factor(
                        Plan.Form.PLAN,
                        each.getKey(),
                        each.getValue().stream().map(row -> level(plan, row)).toList(),
                        answer(plan, "prespecified", each.getValue()).orElse(true),
                        answer(plan, "ordered", each.getValue()).orElse(false)))
                .toList();
    }

    private static Plan.Level level(Table plan, int row) {
        String rule = cell(plan, "rule", row).orElseThrow();
        try {
            RuleParser.parse(rule);
        } catch (InputException e) {
            throw new InputException("Row " + (row + 1) + " of the plan: " + e.getMessage(), e);
        }
        return new Plan.Level(cell(plan, "label", row).orElse(rule), rule);
    }

    /** What a factor's rows say, yes or no. Where the column exists, a factor that leaves it blank is taken to say no. */
    private static Optional<Boolean> answer(Table plan, String column, List<Integer> rows) {
        Set<Double> answers = new HashSet<>();
        for (int row : rows) {
            cell(plan, column, row).map(Truth::of).ifPresent(answers::add);
            if (answers.contains(Double.NaN) || answers.size() > 1) {
                throw new InputException(place(row) + column + " is "
                        + Words.quoted(cell(plan, column, row).orElse(""))
                        + ". Give yes or no, and the same in all of a factor's rows.");
            }
        }
        return Arms.find(plan.names(), column).map(present -> answers.contains(1.0));
    }

    private static Optional<String> cell(Table plan, String column, int row) {
        return Arms.find(plan.names(), column)
                .map(name -> plan.column(name).text(row).strip())
                .filter(text -> !text.isEmpty());
    }

    private static String place(int row) {
        return "In row " + (row + 1) + " of the plan, ";
    }
}
