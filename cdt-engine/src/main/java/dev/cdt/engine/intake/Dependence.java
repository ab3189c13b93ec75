package dev.cdt.engine.intake;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.wording.Words;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Looks for signs that the rows are not the independent ones that the user's flags imply. */
record Dependence(Settings settings, Roles roles, Workers workers, Journal journal) {
    /** How often chance alone may have some column's spread of arms remarked on, as too even or as too uneven. */
    private static final double RARE = 0.001;

    private record Hint(int groups, boolean undermines, String message) {}

    @Inject
    Dependence {}

    /**
     * The design, in which rows that repeat are clusters.
     *
     * @param columns the candidate covariates
     * @param mayCluster false if the split is already made
     */
    Study check(List<Column> columns, Study design, boolean mayCluster) {
        if (roles.count() != null || roles.cluster() != null) {
            return design;
        }
        double[] treatment = design.treatment();
        List<Column> coded = columns.stream()
                .filter(column ->
                        Identifiers.holdsCodes(column) && !column.name().equals(roles.strata()))
                .toList();
        List<Column> nested = new ArrayList<>();
        List<Hint> hints = new ArrayList<>();
        for (Column column : coded) {
            workers.checkCancelled();
            Grouping groups = new Grouping(column, treatment);
            if (groups.isNested(tolerance(0.1))) {
                nested.add(column);
            } else if (roles.strata() == null) {
                hint(column, groups, RARE / coded.size()).ifPresent(hints::add);
            }
        }
        Optional<Column> label =
                nested.stream().filter(Identifiers::isLabel).max(Comparator.comparing(Identifiers::isNamedLikeOne));
        // What describes a person repeats along with the person, so it is blamed last.
        Optional<Grouping> repeated = label.isPresent() ? Optional.empty() : repeated(columns, design);
        if (repeated.isPresent()) {
            return clustered(design, repeated.get(), mayCluster && !design.isClustered());
        }
        label.or(() -> nested.stream().findFirst()).ifPresent(this::reportNested);
        // What a pair was matched on is as even as the pairs are.
        hints.stream().max(Comparator.comparingInt(Hint::groups)).ifPresent(hint -> {
            if (hint.undermines()) {
                journal.caveat(hint.message());
            } else {
                journal.warn(hint.message());
            }
        });
        return design;
    }

    /** What to do about a column whose values each have one arm. */
    static String remedy(String column) {
        return " If it names people or groups that were given one arm, their rows are not independent: add --cluster "
                + column
                + ". Only if it follows from the treatment, leave it out with --exclude, or from --covariates.";
    }

    private void reportNested(Column column) {
        String message = "Column " + Words.quoted(column.name())
                + " gives away the treatment: rows that share a value of it all but always share their arm too."
                + remedy(column.name());
        if (roles.covariates().isEmpty()) {
            throw new InputException(message);
        }
        journal.caveat(message);
    }

    /** Rows alike in all covariates; or, where those are too coarse to tell people apart, in the outcome too. */
    private Optional<Grouping> repeated(List<Column> columns, Study design) {
        double[] treatment = design.treatment();
        Grouping alike = Grouping.byAll(
                columns.stream()
                        .filter(column -> !Identifiers.looksLikeOne(column))
                        .toList(),
                treatment);
        if (alike.isNested(tolerance(0.25)) && alike.repeats() > treatment.length / 50) {
            return Optional.of(alike);
        }
        return Optional.of(alike)
                .filter(coarse -> 10L * coarse.count() < treatment.length)
                .map(coarse -> coarse.and(design.outcome(), treatment))
                .filter(copies ->
                        copies.count() > 10L * alike.count() && copies.isNestedAmongNeighbours(tolerance(0.25)));
    }

    private Study clustered(Study design, Grouping groups, boolean mayCluster) {
        journal.caveat(
                "Rows repeat: " + Words.count(groups.repeats(), "row")
                        + " have the covariates and the arm of an earlier one, far more than chance gives. "
                        + (mayCluster
                                ? "So as not to count anyone twice, rows that are alike were taken as one cluster."
                                : "They are counted as independent, so intervals and p-values are too small.")
                        + " If they are one person's or one group's, name that with --cluster; if they are copies, remove them; if they are different people, say so with --count.");
        return mayCluster ? design.withClusters(groups.ids) : design;
    }

    private Optional<Hint> hint(Column column, Grouping groups, double rare) {
        String name = Words.quoted(column.name());
        int rows = column.size();
        boolean small = (long) groups.count() * Strata.ROWS_OF_A_COVARIATE > rows;
        boolean trial = !settings.observational() && !settings.propensitiesVary() && settings.propensity() == null;
        boolean even = groups.chanceOfSpread(true) < rare;
        if (trial && (even || (Identifiers.isLabel(column) && groups.chanceOfSpread(false) < rare))) {
            String message = "The arms are spread " + (even ? "more evenly" : "less evenly")
                    + " among the values of column " + name
                    + " than chance allows. If the treatment was randomised within those "
                    + (2 * groups.count() == rows ? "pairs" : "groups") + ", add --strata " + column.name()
                    + ": without it, the estimate can be biased and its interval too wide."
                    + (even ? "" : " If whole groups were assigned together, add --cluster " + column.name() + ".");
            // The outcome model can allow for large groups.
            return Optional.of(new Hint(groups.count(), small, message));
        }
        if (small && groups.repeats() > rows / 20 && (even || Identifiers.isNamedLikeOne(column))) {
            return Optional.of(new Hint(
                    groups.count(),
                    true,
                    "Column " + name + " looks like an id, and " + Words.count(groups.repeats(), "row")
                            + " repeat an earlier value of it, so the rows may not be independent. Add --cluster "
                            + column.name() + "."));
        }
        return Optional.empty();
    }

    /** Covariates can all but decide the arm in observational data, so less mixing is needed there. */
    private double tolerance(double inTrial) {
        return settings.observational() ? inTrial / 5 : inTrial;
    }
}
