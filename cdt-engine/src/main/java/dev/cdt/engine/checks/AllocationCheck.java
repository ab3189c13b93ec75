package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Identifiers;
import dev.cdt.engine.estimand.ChiSquared;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Had every row of a trial the chance of treatment that the flags imply? It looks at each column that groups rows, used
 * or not, and along time. Under --observational it looks only at the columns that cdt set aside by itself.
 */
final class AllocationCheck implements Check {
    /** How often chance alone may make some column's arms seem too uneven, and again too even. */
    private static final double FALSE_ALARMS = 0.001;

    /** A column with fewer values may as well be a later measurement, which is the leak check's business. */
    private static final int MANY_GROUPS = 8;

    private static final int PERIODS = 12;

    /** Chance gives this about once in 25,000 columns. */
    private static final double LEAST_DEVIATE = 4.1;

    /** The correlation with the outcome, within the arms, from which a number is another measure of it. */
    private static final double RESTATES = 0.8;

    private static final String KEEP =
            "It was set aside as an id, but may be a confounder. List it in --covariates, or leave it out with --exclude.";

    /** Groups whose treated shares differ, and how far comparing the arms within each moves the effect. */
    private record Suspect(String where, String remedy, double chance, double shift) {}

    @Override
    public String name() {
        return "allocation";
    }

    @Override
    public List<String> causes(Inspection data) {
        return data.roles().count() != null
                ? List.of()
                : data.forEachArm(pair -> separate(pair).or(() -> uneven(pair)).or(() -> even(pair)).stream()
                        .toList());
    }

    /** Whether small groups have their arms more evenly than chance allows, as pairs and blocks do. */
    static boolean areBlocks(Inspection data, Grouping groups) {
        if (!groups.areSmall()) {
            return false;
        }
        double[] residuals = data.armResiduals();
        Dispersion spread = Dispersion.of(groups, residuals);
        return spread.designEffect() < 0.5
                && 1 - spread.chanceOfMore() < FALSE_ALARMS / data.others().size()
                && chanceOfAllAsEven(groups, residuals) < FALSE_ALARMS;
    }

    /** Pearson's test, in which each group counts alike. One or two large groups that are even by chance pass the other. */
    private static double chanceOfAllAsEven(Grouping groups, double[] residuals) {
        double[] sums = groups.sums(row -> residuals[row]);
        double[] squares = groups.sums(row -> residuals[row] * residuals[row]);
        double[] terms = IntStream.range(0, groups.count())
                .filter(g -> groups.size(g) > 1 && squares[g] > 0)
                .mapToDouble(g -> sums[g] * sums[g] / squares[g])
                .toArray();
        return terms.length < 2 ? 1 : 1 - ChiSquared.tail(Arrays.stream(terms).sum(), terms.length - 1);
    }

    /** Whether a covariate names sites or blocks with unequal shares, which is then why the arms differ in it. */
    static boolean blames(Inspection data, Column covariate) {
        Grouping groups = Grouping.by(covariate);
        return !data.settings().accepted().contains("allocation")
                && isPartOfTheDesign(data, covariate, groups)
                && uneven(data).isPresent();
    }

    private static Optional<String> separate(Inspection data) {
        double[] treatment = data.study().treatment();
        return data.timelines().stream()
                .filter(timeline -> timeline.isDated() && !data.settings().observational())
                .filter(timeline -> !data.isCovariate(timeline.column().orElseThrow()))
                .filter(timeline -> timeline.spells(treatment)
                        .filter(spells -> spells.count() < 6)
                        .isPresent())
                .findFirst()
                .map(timeline -> "The arms ran at different times, by " + timeline.describe()
                        + ", so the effect cannot be"
                        + " told from whatever else changed meanwhile. Give rows from a time when both arms ran.");
    }

    private static Optional<String> uneven(Inspection data) {
        if (PropensityCheck.objectsTo(data)) {
            return Optional.empty();
        }
        Inspection units = data.unitsOfAssignment();
        double[] residuals = units.armResiduals();
        List<Column> columns = units.groupingColumns().stream()
                .filter(column -> isInQuestion(data, column))
                .toList();
        List<Timeline> timelines = units.timelines().stream()
                .filter(timeline -> timeline.column()
                        .map(column -> isInQuestion(data, column) && !restatesTheOutcome(units, column))
                        .orElse(!data.settings().observational()))
                .filter(timeline -> timeline.spells(units.study().treatment()).isEmpty())
                .toList();
        double rare = FALSE_ALARMS / (columns.size() + timelines.size());
        List<Suspect> suspects = new ArrayList<>();
        for (Column column : columns) {
            data.workers().checkCancelled();
            Grouping groups = Grouping.by(column);
            double chance = Dispersion.of(groups, residuals).chanceOfMore();
            if ((chance < rare && isPartOfTheDesign(units, column, groups))
                    || followTheOutcome(units, column, groups)) {
                suspects.add(new Suspect(
                        "between the values of column " + Words.quoted(column.name()),
                        data.settings().observational() ? KEEP : strata(data, column),
                        chance,
                        shift(units, groups)));
            }
        }
        suspects.removeIf(suspect -> !matters(units, suspect));
        for (Timeline timeline : suspects.isEmpty() ? timelines : List.<Timeline>of()) {
            Grouping periods = timeline.moments().bands(PERIODS);
            double chance = 2
                    * Math.min(
                            Dispersion.of(periods, residuals).chanceOfMore(),
                            Dispersion.of(timeline.moments().bands(3), residuals)
                                    .chanceOfMore());
            if (chance < rare) {
                suspects.add(new Suspect(
                        "along " + timeline.describe(),
                        data.settings().observational()
                                ? KEEP
                                : "If the allocation changed over time, add a column that names the periods, and give it to --strata.",
                        chance,
                        shift(units, periods)));
            }
        }
        return suspects.stream()
                .filter(suspect -> matters(units, suspect))
                .min(Comparator.comparingDouble(Suspect::chance))
                .map(suspect ->
                        "The treated share differs " + suspect.where() + " by more than chance allows, and the outcome"
                                + " differs too: comparing like with like moves the effect by about "
                                + Words.rounded(suspect.shift()) + ". " + suspect.remedy());
    }

    private static Optional<String> even(Inspection data) {
        if (data.settings().observational()
                || data.study().isStratified()
                || data.study().isClustered()) {
            return Optional.empty();
        }
        // What a pair was matched on is as even as the pairs are, so the finest groups are named.
        return data.groupingColumns().stream()
                .map(column -> Map.entry(column, Grouping.by(column)))
                .filter(each -> areBlocks(data, each.getValue()))
                .filter(each ->
                        Dispersion.of(each.getValue(), data.model().residuals).chanceOfMore() < 0.01
                                || Math.abs(shift(data, each.getValue()))
                                        > 2 * data.model().error())
                .max(Comparator.comparingInt(each -> each.getValue().count()))
                // People who are listed in both arms look like pairs, and strata would erase the effect.
                .filter(each -> new DuplicateCheck().causes(data).isEmpty())
                .map(each -> "The arms are spread more evenly among the values of column "
                        + Words.quoted(each.getKey().name())
                        + " than chance allows, and rows that share one have like outcomes. Taking them as independent would give the wrong"
                        + " intervals. If the treatment was randomised within those pairs or blocks, add --strata "
                        + each.getKey().name() + ".");
    }

    private static boolean isInQuestion(Inspection data, Column column) {
        return !data.settings().observational() || data.setAside().contains(column.name());
    }

    /** A measurement that follows the treatment also has more treated rows at some values, and is rightly left out. */
    private static boolean isPartOfTheDesign(Inspection data, Column column, Grouping groups) {
        double[] treatment = data.study().treatment();
        boolean many = groups.count() >= MANY_GROUPS;
        if (restatesTheOutcome(data, column)) {
            return false;
        }
        if (many && (column.isCategorical() ? !groups.hasGiant() : areArbitraryCodes(data, groups))) {
            return true;
        }
        if (data.isCovariate(column) || column.kind() == Column.Kind.DATE) {
            return false;
        }
        double[] treated = groups.sums(row -> treatment[row]);
        boolean beganLate = !many
                && IntStream.range(0, groups.count())
                        .anyMatch(g -> treated[g] == 0 && groups.size(g) > treatment.length / 10)
                && IntStream.range(0, groups.count()).allMatch(g -> treated[g] < 0.8 * groups.size(g));
        return beganLate
                || Identifiers.namesAGroup(column)
                || (!groups.areSmall() && Timeline.isEvenlySpread(column, groups));
    }

    /**
     * Whether a row is treated more, or less, often where the other rows of its group have high outcomes. Blocks of fixed
     * shares near a half are no more uneven than chance makes them, and show only in this way.
     */
    private static boolean followTheOutcome(Inspection data, Column column, Grouping groups) {
        if (groups.count() < PERIODS || groups.hasGiant()) {
            return false;
        }
        double[] outcome = WorkingModel.withinArms(data.levelled(), data.study().outcome());
        double[] residuals = data.armResiduals();
        double[] sums = groups.sums(row -> outcome[row]);
        double[] products = Vectors.of(outcome.length, row -> {
            int group = groups.ids[row];
            return residuals[row] * (sums[group] - outcome[row]) / Math.max(1, groups.size(group) - 1);
        });
        return Math.abs(Arrays.stream(products).sum()) > LEAST_DEVIATE * Math.sqrt(Vectors.dot(products, products))
                && !restatesTheOutcome(data, column)
                && (column.isCategorical() || groups.isRoughIn(outcome))
                // People who are listed in both arms show this too, and strata would erase the effect.
                && new DuplicateCheck().causes(data).isEmpty();
    }

    /** The arms differ even between neighbouring values. Along a measurement they differ only by a smooth trend. */
    private static boolean areArbitraryCodes(Inspection data, Grouping groups) {
        if (groups.count() < PERIODS || !groups.isRoughIn(data.study().treatment())) {
            return false;
        }
        Grouping neighbours = groups.bands(Math.min(PERIODS, groups.count() / PERIODS));
        return Dispersion.of(groups, neighbours.centre(data.armResiduals())).chanceOfMore() < FALSE_ALARMS;
    }

    /** As a count of visits does a time of survival. No drift over a study's periods is so strong. */
    private static boolean restatesTheOutcome(Inspection data, Column column) {
        if (column.isCategorical() || column.kind() == Column.Kind.DATE || Identifiers.namesAGroup(column)) {
            return false;
        }
        double[] outcome = WorkingModel.withinArms(data.study(), data.study().outcome());
        double[] values = WorkingModel.withinArms(
                data.study(), WorkingModel.encode(column).get(0).toArray());
        return Math.abs(Vectors.dot(values, outcome))
                > RESTATES * Math.sqrt(Vectors.dot(values, values) * Vectors.dot(outcome, outcome));
    }

    private static boolean matters(Inspection data, Suspect suspect) {
        return Math.abs(suspect.shift()) > data.model().error();
    }

    /** The larger of what stratifying does to the plain and to the adjusted difference. The outcome model lies between. */
    private static double shift(Inspection data, Grouping groups) {
        Study study = data.levelled();
        double plain = withinGroups(study, groups, WorkingModel.withinArms(study, study.outcome()));
        double adjusted = withinGroups(study, groups, data.model().residuals);
        return Math.abs(plain) > Math.abs(adjusted) ? plain : adjusted;
    }

    /** The mean of the groups' differences between the arms; 0 if no group has both. */
    private static double withinGroups(Study study, Grouping groups, double[] values) {
        double[] treatment = study.treatment();
        double[] weights = study.weights();
        double[] treated = groups.sums(row -> weights[row] * treatment[row]);
        double[] control = groups.sums(row -> weights[row] * (1 - treatment[row]));
        double[] differences = groups.sums(row -> weights[row]
                * values[row]
                / (treatment[row] == 1 ? treated[groups.ids[row]] : -control[groups.ids[row]]));
        double[] sizes = Vectors.of(groups.count(), g -> treated[g] * control[g] > 0 ? treated[g] + control[g] : 0);
        return Arrays.stream(sizes).sum() > 0 ? Vectors.mean(differences, sizes) : 0;
    }

    private static String strata(Inspection data, Column column) {
        return "If the treatment was randomised within those groups, "
                + (data.roles().strata().isEmpty() ? "add" : "use") + " --strata "
                + Stream.concat(data.roles().strata().stream(), Stream.of(column.name()))
                        .collect(Collectors.joining(","))
                + "; if it was not randomised, use --observational, with that column among the covariates."
                + (Identifiers.namesAGroup(column) || data.isCovariate(column)
                        ? ""
                        : " But if the column was measured after treatment, do neither: remove it from the file.");
    }
}
