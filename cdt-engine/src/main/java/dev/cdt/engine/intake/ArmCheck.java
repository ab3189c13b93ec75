package dev.cdt.engine.intake;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/** The checks that each of several arms must pass by itself, since the others could hide its fault. */
final class ArmCheck {
    private ArmCheck() {}

    static void check(Table table, Cohort cohort, Roles roles, Journal journal) {
        Arms all = cohort.census().arms();
        int[] arms = all.of(table, cohort.inputRows());
        List<String> names = all.names();
        for (int arm = 0; arm < names.size(); arm++) {
            int own = arm;
            long rows = Arrays.stream(arms).filter(each -> each == own).count();
            if (rows < Arms.FEWEST_IN_ARM) {
                throw new InputException("Arm " + Words.quoted(names.get(arm)) + " is too small: it has "
                        + Words.count(rows, "row")
                        + " that can be used. Each arm needs at least " + Arms.FEWEST_IN_ARM + ", and hundreds to find"
                        + " subgroups. Add rows, or list the other arms in --arms.");
            }
        }
        for (int arm = 1; arm < names.size(); arm++) {
            int own = arm;
            journal.about(names.get(arm), () -> {
                Census census = new Census(all.contrast(own));
                census.add(new UsedRows(table, roles, census.arms(), row -> "data row " + (row + 1)));
                CensusCheck.attrition(census).ifPresent(journal::caveat);
                refuseGiveAway(cohort.study()
                        .select(Vectors.rowsWhere(arms.length, row -> arms[row] == 0 || arms[row] == own)));
                return census;
            });
        }
    }

    private static void refuseGiveAway(Study pair) {
        GiveAway giveAway = new GiveAway(pair);
        for (Column column : pair.covariates().columns()) {
            if (giveAway.by(column)) {
                throw new InputException(
                        "Column " + Words.quoted(column.name()) + " gives away the treatment: it separates this"
                                + " arm from the control completely. Leave it out with --exclude, or from --covariates.");
            }
        }
    }
}
