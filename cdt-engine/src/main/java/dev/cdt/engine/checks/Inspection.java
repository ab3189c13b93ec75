package dev.cdt.engine.checks;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.intake.Cohort;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import java.util.List;

/**
 * All that a {@link Check} may look at.
 *
 * @param table every row and column of the user's data, used or not
 * @param others the used rows of each column that has no role, be it a covariate, excluded or never asked for
 */
record Inspection(
        Settings settings, Table table, Cohort cohort, List<Column> others, Workers workers, Journal journal) {
    Roles roles() {
        return settings.roles();
    }

    /** The used rows. */
    Study study() {
        return cohort.study();
    }
}
