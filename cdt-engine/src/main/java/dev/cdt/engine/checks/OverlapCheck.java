package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.outcome.FewEvents;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.scores.Region;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Do both arms reach everyone whose effect is asked for? Of the outcomes it asks only whether events are few. */
record OverlapCheck(Settings settings, Combinations combinations, Journal journal) {
    static final String NAME = "overlap";

    private static final double LARGE_IMBALANCE = 0.25;

    /** Rows with a known chance below this need rows of that arm among them to show it. */
    private static final double RARE = 0.02;

    /** The largest share of the people asked about whose effect may rest on the outcome model alone. */
    private static final double MOST_GUESSED = 1.0 / 3;

    private static final int FEWEST_IN_ARM = 3;
    private static final int FEWEST_EFFECTIVE = 15;

    List<String> causes(Study study, Propensities propensities, Comparability comparability) {
        List<String> signs = new ArrayList<>();
        Target target = settings.target();
        // A guess about a share s of the rows may be off by a deviation of the outcome, and the error is about two over
        // root n.
        double bearable = Math.sqrt(study.rowCount());
        IntPredicate unreached = propensities.unreached(0, target).or(propensities.unreached(1, target));
        boolean widens = widens(study, propensities, unreached)
                && !hasFewEvents(study, study.treatedRows(), comparability.treated())
                && !hasFewEvents(study, study.controlRows(), comparability.control());
        List<Region> found = propensities.regions().stream()
                .filter(region -> !(widens && region.gradual()))
                .toList();
        List<Region> regions = found.isEmpty() && settings.observational() ? beyondAnArm(study, 1.5 * bearable) : found;
        List<Region> needed = regions.stream()
                .filter(region -> target.needs(region.lacksTreated()))
                .toList();
        if (needed.stream().mapToLong(Region::rows).sum() > bearable) {
            needed.forEach(region -> signs.add(region.describe(study.covariates())));
        } else if (!regions.isEmpty()) {
            journal.warn(regions.stream()
                            .map(region -> region.describe(study.covariates()))
                            .collect(Collectors.joining(" "))
                    + " Such rows count for little in the effects, which say nothing of them.");
        }
        boolean lacksControls = needed.stream().anyMatch(region -> !region.lacksTreated());
        for (int arm : new int[] {1, 0}) {
            Optional<String> sign = target.needs(arm == 1)
                    ? scarce(study, propensities, comparability, arm, widens ? Double.POSITIVE_INFINITY : bearable)
                    : Optional.empty();
            lacksControls |= arm == 0 && sign.isPresent();
            sign.filter(each -> signs.isEmpty()).ifPresent(signs::add);
        }
        if (signs.isEmpty() && settings.observational()) {
            // Where an arm fades out, no weights can balance the ends, and the wider intervals allow for that.
            boolean fades = widens
                    && IntStream.range(0, study.rowCount()).filter(unreached).count() > 2 * bearable;
            unbalanced(fades ? Comparability.of(study, propensities, Target.OVERLAP) : comparability)
                    .ifPresent(signs::add);
        }
        if (signs.isEmpty()) {
            if (IntStream.range(0, study.rowCount()).anyMatch(unreached)) {
                journal.warn(propensities.clip().describe(propensities.clipped(), "row")
                        + " The outcome model must guess how they would fare in the other arm,"
                        + " and the effects' intervals are widened to allow for that.");
            }
            return List.of();
        }
        return List.of("The arms do not overlap enough. " + String.join(" ", signs)
                + " The effect would rest on the models' guess, which its interval does not allow for. "
                + remedy(lacksControls)
                + (settings.observational()
                        ? " But if a column that parts the arms was measured after treatment, leave that out instead."
                        : ""));
    }

    /**
     * Whether wider intervals can allow for the rows that an arm does not reach. Only a plain difference between two arms has
     * that allowance, and a policy's value has not.
     */
    private boolean widens(Study study, Propensities propensities, IntPredicate unreached) {
        double[] weights = study.weights();
        double share = Vectors.mean(
                Vectors.of(weights.length, row -> unreached.test(row) ? 1 : 0),
                Vectors.of(
                        weights.length,
                        row -> weights[row]
                                * settings.target().tilt(propensities.values()[row])));
        return !propensities.folds().isEmpty()
                && share <= MOST_GUESSED
                && settings.isPlainDifference()
                && !settings.choices().policy()
                && settings.choices().arms().isEmpty();
    }

    /** There the observed rates stand in for the models, and their intervals have no such allowance either. */
    private static boolean hasFewEvents(Study study, int[] rows, Comparability.Arm arm) {
        double[] outcomes = Vectors.select(study.outcome(), rows);
        return DoubleStream.of(0, 1)
                .map(common ->
                        Arrays.stream(outcomes).filter(value -> value != common).count())
                .anyMatch(others -> others / rows.length * arm.effectiveRows() < 2 * FewEvents.FEW);
    }

    /** For each arm, the most rows that lie beyond its range in one covariate. A smooth propensity model may not be surprised by them. */
    private static List<Region> beyondAnArm(Study study, double fewest) {
        List<Region> regions = new ArrayList<>();
        for (int[] arm : List.of(study.treatedRows(), study.controlRows())) {
            boolean treated = study.treatment()[arm[0]] == 1;
            // A rare arm, or one of few clusters, leaves wide ends by chance.
            double enough =
                    Math.max(fewest, 12.0 * study.rowCount() / study.select(arm).clusterCount());
            study.covariates().columns().stream()
                    .filter(column -> !column.isCategorical())
                    .flatMap(column -> ends(column, arm))
                    .map(rule -> new Region(rule, treated, rule.rows(study.covariates()).length, 0))
                    .filter(region -> region.rows() > enough)
                    .max(Comparator.comparingLong(Region::rows))
                    .ifPresent(regions::add);
        }
        return regions;
    }

    private static Stream<Rule> ends(Column column, int[] rows) {
        DoubleSummaryStatistics range = Arrays.stream(rows)
                .mapToDouble(column::get)
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
        DoubleStream above = Arrays.stream(column.toArray()).filter(value -> value > range.getMax());
        return range.getCount() == 0
                ? Stream.of()
                : Stream.concat(
                                Stream.of(Condition.lessThan(column.name(), range.getMin())),
                                above.min().stream()
                                        .mapToObj(next -> Condition.lessThan(column.name(), next)
                                                .negate()))
                        .map(condition -> RuleSet.overlapping(List.of(Rule.of(condition.withMissing(false)))))
                        .map(end -> Thresholds.shorten(end, Table.of(column))
                                .rules()
                                .get(0));
    }

    /** Rows that all but never get an arm, or an arm whose weight lies on a handful of rows. */
    private static Optional<String> scarce(
            Study study, Propensities propensities, Comparability comparability, int arm, double bearable) {
        double[] values = propensities.values();
        double[] treatment = study.treatment();
        String name = arm == 1 ? "treatment" : "the control";
        boolean known = propensities.folds().isEmpty();
        double bound = known
                ? RARE
                : arm == 1
                        ? propensities.clip().lower()
                        : 1 - propensities.clip().upper();
        int[] rows = Vectors.rowsWhere(
                values.length, row -> (arm == 1 ? values[row] : 1 - values[row]) <= bound * (1 + 1e-9));
        long given = Arrays.stream(rows).filter(row -> treatment[row] == arm).count();
        if (known ? rows.length > bearable && given < FEWEST_IN_ARM : rows.length > 2 * bearable) {
            return Optional.of("For " + Words.count(rows.length, "row") + " the chance of " + name + " is at most "
                    + Words.rounded(bound) + ", and " + (given == 0 ? "none" : "only " + given) + " of them had it.");
        }
        double effective = (arm == 1 ? comparability.treated() : comparability.control()).effectiveRows();
        int all = (arm == 1 ? study.treatedRows() : study.controlRows()).length;
        return !known && effective < Math.min(FEWEST_EFFECTIVE, all / 5.0)
                ? Optional.of("Once weighted, the " + Words.count(all, "row") + " that had " + name + " are worth only "
                        + Math.round(effective) + ".")
                : Optional.empty();
    }

    private static Optional<String> unbalanced(Comparability comparability) {
        double chance = 3.5
                * Math.sqrt(1 / comparability.treated().effectiveRows()
                        + 1 / comparability.control().effectiveRows());
        List<String> names = comparability.balance().stream()
                .filter(difference -> Math.abs(difference.after()) > Math.max(LARGE_IMBALANCE, chance))
                .map(Format.Balance::feature)
                .toList();
        return names.isEmpty()
                ? Optional.empty()
                : Optional.of("Even after weighting, they differ by over " + LARGE_IMBALANCE
                        + " standard deviations in " + Words.quotedList(names) + ".");
    }

    private String remedy(boolean lacksControls) {
        String limit = "limit the file to people who could have had either arm.";
        if (!settings.observational()
                || settings.target() == Target.OVERLAP
                || combinations.with(Combinations.Choice.TARGET).refusal().isPresent()) {
            return "To go on, " + limit;
        }
        return "Ask for "
                + (settings.target() == Target.ALL && !lacksControls
                        ? "the effect on the treated, with --target treated, or for "
                        : "")
                + "the effect where the arms overlap, with --target overlap; or " + limit;
    }
}
