package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The table behind rows.csv: each used row's part of the split, subgroup and teacher effect. */
final class RowTable {
    private RowTable() {}

    /** With arms that are listed, each has a column of its teacher's effects. */
    static Table of(Analysis analysis, boolean listsArms) {
        Split split = analysis.fits().split();
        RuleSet rules = analysis.rules();
        Cohort cohort = split.cohort();
        int rows = cohort.study().rowCount();
        int[] part = new int[rows];
        Arrays.stream(split.holdoutRows()).forEach(row -> part[row] = 1);
        String[] subgroups = new String[rows];
        for (int g = 0; g < rules.rules().size(); g++) {
            String id = Integer.toString(g + 1);
            for (int row : Sides.meeting(rules.rules().get(g), cohort.study().covariates(), Vectors.allRows(rows))) {
                subgroups[row] = subgroups[row] == null ? id : subgroups[row] + ";" + id;
            }
        }
        List<Column> columns = new ArrayList<>(List.of(
                Column.numeric("row", Vectors.of(rows, row -> cohort.inputRows()[row] + 1)),
                Column.categorical("split", part, List.of("train", "holdout")),
                Column.categorical("subgroup", subgroups)));
        for (int arm = 1; arm < analysis.armNames().size(); arm++) {
            ArmFit fit = analysis.fits().arms().get(arm - 1);
            int[] own = cohort.rowsOf(arm);
            double[] effects = Vectors.of(rows, row -> Double.NaN);
            Vectors.scatter(
                    fit.learned().teacherEffects(),
                    Arrays.stream(fit.split().trainingRows())
                            .map(row -> own[row])
                            .toArray(),
                    effects);
            columns.add(Column.numeric(
                    "teacher_effect" + (listsArms ? "_" + analysis.armNames().get(arm) : ""), effects));
        }
        analysis.decision()
                .ifPresent(made -> columns.add(Column.categorical(
                        "action", made.policy().plan().actionsOf(cohort.study().covariates()), analysis.armNames())));
        return Table.of(columns).select(new RankedColumn(columns.get(0)).order);
    }
}
