package dev.cdt.engine.evidence;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.outcome.EventSizes;
import dev.cdt.engine.outcome.GroupReports;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Thresholds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The effect across one covariate: in the quarters of its range or its commonest categories, and where it is missing. */
final class Bands {
    private static final int MOST_CATEGORIES = 8;

    /** With fewer rows, a range is only halved. */
    private static final int ROWS_FOR_QUARTERS = 160;

    /** The result is sent on, so a category with fewer rows is not named. */
    private static final int FEWEST_TO_NAME = 5;

    private final Scores tested;
    private final ArmScores scores;
    private final Outcome outcome;
    private final EventSizes sizes;
    private final int[] places;
    private final Estimand estimand;

    /** Takes the scores of the outcome itself, and the place of each of their rows among the outcome's rows. */
    Bands(Scores tested, Outcome outcome, Estimand estimand, int[] places) {
        this.estimand = estimand;
        this.tested = tested;
        this.outcome = outcome;
        this.places = places;
        scores = ArmScores.of(tested.study(), tested.ofArm(0), tested.ofArm(1));
        sizes = EventSizes.of(tested.study());
    }

    List<Evidence.Band> across(Factor factor) {
        Column column = factor.column();
        int[] levelRows = new int[column.isCategorical() ? column.levels().size() : 0];
        IntStream.range(0, levelRows.length == 0 ? 0 : column.size())
                .filter(row -> !column.isMissing(row))
                .forEach(row -> levelRows[(int) column.get(row)]++);
        List<Rule> rules = new ArrayList<>(column.isCategorical() ? categories(column, levelRows) : ranges(factor));
        // The rare categories are in the last band of those with a value.
        int unnamed =
                Arrays.stream(levelRows).anyMatch(count -> count > 0 && count < FEWEST_TO_NAME) ? rules.size() - 1 : -1;
        if (column.hasMissing()) {
            rules.add(Rule.of(
                    column.isCategorical()
                            ? Condition.in(column.name(), List.of(), column.levels())
                                    .withMissing(true)
                            : Condition.isMissing(column.name())));
        }
        return of(column, rules, unnamed);
    }

    /** The effect under each of some rules on one column, of which the one in a given place is not to be spelt out. */
    List<Evidence.Band> of(Column column, List<Rule> rules, int unnamed) {
        Study study = tested.study().withCovariates(Table.of(column));
        GroupReports reports = GroupReports.ofScores(
                tested.withStudy(study),
                scores,
                new Groups(rules, true, outcome.split().cohort().census().hasEvents()).rulesAlone(),
                Vectors.allRows(study.rowCount()),
                outcome.isRate(),
                sizes,
                Estimand.DIFFERENCE);
        List<ArmCounts> counts = reports.tally().ruleCounts();
        List<Reported> effects = reports.subgroups();
        return IntStream.range(0, rules.size())
                .mapToObj(k -> {
                    Supplier<int[]> rows = () -> rules.get(k).rows(study.covariates());
                    Reported difference = outcome.widened(
                            () -> Arrays.stream(rows.get())
                                    .map(row -> places[row])
                                    .toArray(),
                            effects.get(k));
                    return new Evidence.Band(
                            rules.get(k),
                            k == unnamed,
                            counts.get(k),
                            estimand.effect(tested.withStudy(study), rows, difference));
                })
                .toList();
    }

    /** In the column's own order, and then all the rarer ones. */
    private static List<Rule> categories(Column column, int[] counts) {
        List<Integer> byCount = IntStream.range(0, counts.length)
                .filter(level -> counts[level] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(level -> -counts[level]))
                .toList();
        long named = Math.min(
                MOST_CATEGORIES,
                byCount.stream()
                        .filter(level -> counts[level] >= FEWEST_TO_NAME)
                        .count());
        Stream<List<String>> common = byCount.stream()
                .limit(named)
                .sorted()
                .map(level -> List.of(column.levels().get(level)));
        List<String> rest =
                byCount.stream().skip(named).sorted().map(column.levels()::get).toList();
        return Stream.concat(common, Stream.of(rest))
                .filter(values -> !values.isEmpty())
                .map(values -> Rule.of(Condition.in(column.name(), values, column.levels())))
                .toList();
    }

    private static List<Rule> ranges(Factor factor) {
        Column column = factor.column();
        double[] lowest = Vectors.of(column.size() < ROWS_FOR_QUARTERS ? 2 : 4, band -> Double.POSITIVE_INFINITY);
        for (int row = 0; row < column.size(); row++) {
            if (!column.isMissing(row)) {
                int band = (int) (lowest.length * factor.ranks[factor.cells[row]]);
                lowest[band] = Math.min(lowest[band], column.get(row));
            }
        }
        List<Rule> below = Arrays.stream(lowest)
                .filter(Double::isFinite)
                .skip(1)
                .mapToObj(edge -> Rule.of(Condition.lessThan(column.name(), edge)))
                .toList();
        List<Rule> ranges = new ArrayList<>();
        Rule open = Rule.of();
        for (Rule edge :
                Thresholds.shorten(RuleSet.overlapping(below), Table.of(column)).rules()) {
            ranges.add(open.and(edge.conditions().get(0)));
            open = Rule.of(edge.conditions().get(0).negate().withMissing(false));
        }
        ranges.add(below.isEmpty() ? Rule.of(Condition.isMissing(column.name()).negate()) : open);
        return ranges;
    }
}
