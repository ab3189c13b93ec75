package dev.cdt.engine.design;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.learn.rank.Levels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Chooses the covariates, and sets aside columns that could only mislead. */
record Covariates(Roles roles, Workers workers, Journal journal) {

    @Inject
    Covariates {}

    Column read(String name, UsedRows used) {
        return roles.categorical().contains(name) || roles.strata().contains(name)
                ? used.column(name).asCategorical()
                : used.column(name);
    }

    /** Only a search needs at least one. */
    List<Column> choose(List<Column> candidates, String what, boolean searches) {
        List<Column> kept = new ArrayList<>();
        List<String> constant = new ArrayList<>();

        for (Column column : candidates) {
            workers.checkCancelled();
            String name = column.name();
            if (isConstant(column)) {
                constant.add(Words.quoted(name));
            } else if (isSetAsideAsIdentifier(column)) {
                journal.warn("Set aside column " + Words.quoted(name) + ", which looks like an identifier."
                        + (column.isCategorical()
                                ? " To use it, group its values into categories."
                                : " To use it, list it in --covariates."));

            } else {
                kept.add(Levels.withoutUnused(column));
            }
        }
        if (!constant.isEmpty()) {
            journal.warn("Set aside as constant in " + what + ": " + Words.list(constant) + ".");
        }
        if (kept.isEmpty() && searches) {
            throw new InputException("There is no covariate to define subgroups with: every other column is excluded,"
                    + " constant or an identifier. Add a column that describes the rows before treatment.");
        }
        return kept;
    }

    private boolean isSetAsideAsIdentifier(Column column) {
        return (column.isCategorical() || !roles.covariates().contains(column.name()))
                && Identifiers.looksLikeOne(column);
    }

    private static boolean isConstant(Column column) {
        return IntStream.range(1, column.size())
                .allMatch(row -> Double.compare(column.get(row) + 0.0, column.get(0) + 0.0) == 0);
    }
}
