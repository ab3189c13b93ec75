package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Identifiers;
import dev.cdt.engine.design.OutcomeSums;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Groups of rows that are not independent, though no flag says so.
 *
 * @param column the one that names them, if any does
 * @param sign the start of a sentence on what shows it
 */
record ImpliedClusters(Grouping groups, Optional<Column> column, String sign) {
    private static final int FEWEST_EVENTS = 5;

    /** Fewer groups that have both arms are sites, of which the finding may speak. */
    private static final int FEWEST_MIXED = 15;

    private static final int FEWEST_IN_ARM = 3;
    private static final int FEWEST_SURE = 12;

    /** Every reading that the data bear out, the one to act on first. */
    static List<ImpliedClusters> in(Inspection data) {
        List<Column> columns = data.groupingColumns();
        List<ImpliedClusters> found = new ArrayList<>();
        data.workers()
                .map(columns.size(), j -> byColumn(data, columns.get(j)))
                .forEach(each -> each.ifPresent(found::add));
        if (found.isEmpty()) {
            byCopies(data).ifPresent(found::add);
        }
        boolean named = !found.isEmpty();
        for (Timeline timeline : data.timelines()) {
            if (timeline.column().isPresent() || !named) {
                bySpell(data, timeline).ifPresent(found::add);
            }
        }
        // The coarsest holds the others. What describes a person repeats along with the person, so a label comes first.
        found.sort(Comparator.comparingDouble(each ->
                each.groups.count() * (each.column.filter(Identifiers::isLabel).isPresent() ? 0.75 : 1)));
        return found;
    }

    /** Where the user named clusters, only larger groups that were given one arm can contradict that. */
    static Optional<ImpliedClusters> aboveClusters(Inspection data) {
        Inspection units = data.unitsOfAssignment();
        return units.groupingColumns().stream()
                .flatMap(column -> byArm(units, column, Grouping.by(column)).stream())
                .min(Comparator.comparingInt(each -> each.groups.count()));
    }

    private static Optional<ImpliedClusters> byColumn(Inspection data, Column column) {
        Grouping groups = Grouping.by(column);
        return byArm(data, column, groups).or(() -> byEffect(data, column, groups));
    }

    /** People or places that were each given one arm. */
    private static Optional<ImpliedClusters> byArm(Inspection data, Column column, Grouping groups) {
        double[] treatment = data.study().treatment();
        // Covariates can all but decide the arm in observational data, so less mixing is allowed there.
        boolean nested = groups.fixes(row -> treatment[row], data.settings().observational() ? 0.02 : 0.1)
                && inBothArms(groups, treatment)
                && (Identifiers.isLabel(column)
                        || Identifiers.namesAGroup(column)
                        || groups.isRoughIn(treatment)
                        || (!data.isCovariate(column) && Timeline.isEvenlySpread(column, groups)));
        // A few such groups may as well be doses. As a covariate they are a stop; unused, they must bear on the
        // outcome.
        boolean doses = nested
                && groups.count() < FEWEST_SURE
                && (data.isCovariate(column)
                        || Dispersion.of(groups, data.model().influence).chanceOfMore() > 0.1);
        return nested && !doses ? Optional.of(of(groups, column, "share their arm too")) : Optional.empty();
    }

    /** People or places that have both arms, and an effect of their own that a covariate could be mistaken for. */
    private static Optional<ImpliedClusters> byEffect(Inspection data, Column column, Grouping groups) {
        if (groups.count() < FEWEST_MIXED || groups.repeats() <= column.size() / 50 || groups.hasGiant()) {
            return Optional.empty();
        }
        boolean id = Identifiers.isNamedLikeOne(column);
        if (id && groups.areSmall()) {
            return Optional.of(of(groups, column, "look like one person's"));
        }
        if (data.settings().observational() && data.isCovariate(column) && !groups.areSmall()) {
            // It may be a confounder, so it must stay a covariate.
            return Optional.empty();
        }
        List<Column> shared = data.study().covariates().columns().stream()
                .filter(other -> !other.name().equals(column.name()) && groups.fixes(other::get, 0.15))
                .filter(other -> Identifiers.isLabel(column)
                        || groups.isRoughIn(WorkingModel.encode(other).get(0).toArray()))
                .toList();
        boolean names = data.isCovariate(column)
                ? column.isCategorical() && groups.areSmall()
                : column.isCategorical() || Timeline.isEvenlySpread(column, groups);
        if (!(id || names || !shared.isEmpty()) || AllocationCheck.areBlocks(data, groups)) {
            return Optional.empty();
        }
        Grouping alike = Grouping.byAll(shared, column.size());
        boolean fingerprinted = alike.count() > groups.count() / 2;
        double[] influence = data.model().influence;
        Dispersion spread = Dispersion.of(groups, fingerprinted ? influence : alike.centre(influence));
        if (!(fingerprinted && groups.areSmall()) && spread.chanceOfMore() > (fingerprinted || id ? 0.05 : 0.001)) {
            return Optional.empty();
        }
        if (shared.isEmpty()) {
            // With next to no events, the other rows' residuals are all alike, in a group or not.
            return Optional.of(of(groups, column, "have an effect of their own"))
                    .filter(found -> id || OutcomeSums.of(data.study()).rows(true) >= FEWEST_EVENTS);
        }
        List<String> covariates =
                shared.stream().map(other -> Words.quoted(other.name())).toList();
        // Two places may happen to share a measurement, but hardly all of them.
        return Optional.of(of(
                Identifiers.holdsCodes(column) || !fingerprinted ? groups : alike,
                column,
                "share " + Words.list(covariates) + " too"));
    }

    /** An arm that was switched on and off. Only dates show that by themselves; any other order may come from sorting. */
    private static Optional<ImpliedClusters> bySpell(Inspection data, Timeline timeline) {
        double[] treatment = data.study().treatment();
        return timeline.spells(treatment)
                .filter(spells -> inBothArms(spells, treatment))
                .filter(spells -> timeline.isDated()
                        || (!isSortedWithinGroups(data, spells)
                                && Dispersion.of(spells, data.model().influence).chanceOfMore() < 0.01))
                .map(spells -> new ImpliedClusters(
                        spells, Optional.empty(), "The arms take turns in long spells along " + timeline.describe()));
    }

    /** Whether the spells come from sorting by some column, and then by the arm. */
    private static boolean isSortedWithinGroups(Inspection data, Grouping spells) {
        return data.groupingColumns().stream().anyMatch(column -> {
            int runs = spells.spells(column.toArray()).count();
            return runs == Grouping.by(column).count() && Math.abs(spells.count() - 2 * runs) <= runs / 5;
        });
    }

    /** Rows alike in all covariates; or, where those are too coarse to tell people apart, in the outcome too. */
    private static Optional<ImpliedClusters> byCopies(Inspection data) {
        double[] treatment = data.study().treatment();
        Grouping alike = Grouping.byAll(data.study().covariates().columns(), treatment.length);
        Optional<Grouping> copies = alike.repeats() > treatment.length / 50
                        && alike.fixes(row -> treatment[row], data.settings().observational() ? 0.05 : 0.25)
                ? Optional.of(alike).filter(groups -> inBothArms(groups, treatment) && alike.count() >= FEWEST_MIXED)
                : Optional.of(alike)
                        .filter(coarse -> 10L * coarse.count() < treatment.length)
                        .map(coarse -> coarse.and(data.study().outcome()))
                        .filter(fine -> fine.count() > 10L * alike.count()
                                && fine.fixes(row -> treatment[row], 0.25)
                                && neighboursMix(fine, treatment));
        return copies.map(groups -> new ImpliedClusters(
                groups,
                Optional.empty(),
                Words.count(groups.repeats(), "row")
                        + " have the covariates and the arm of an earlier one, far more than chance gives"));
    }

    /** A large effect also gives rows of one outcome one arm, but then those of the next outcome have it too. */
    private static boolean neighboursMix(Grouping groups, double[] treatment) {
        double share = Arrays.stream(treatment).average().orElseThrow();
        return IntStream.range(1, groups.count())
                        .filter(g -> treatment[groups.first(g)] != treatment[groups.first(g - 1)])
                        .count()
                > 0.5 * share * (1 - share) * groups.count();
    }

    private static boolean inBothArms(Grouping groups, double[] treatment) {
        double treated = IntStream.range(0, groups.count())
                .mapToDouble(g -> treatment[groups.first(g)])
                .sum();
        return Math.min(treated, groups.count() - treated) >= FEWEST_IN_ARM;
    }

    private static ImpliedClusters of(Grouping groups, Column column, String what) {
        return new ImpliedClusters(
                groups,
                Optional.of(column),
                "Rows that share a value of column " + Words.quoted(column.name()) + " " + what);
    }
}
