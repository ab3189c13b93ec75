package dev.cdt.engine.evidence;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.FewEvents;
import dev.cdt.engine.intake.ArmCounts;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.subgroups.Thresholds;
import dev.cdt.engine.sums.GroupEstimates;
import dev.cdt.engine.sums.Groups;
import dev.cdt.engine.sums.ScoredRows;
import dev.cdt.engine.sums.Tally;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The effect across one covariate: in the quarters of its range or its commonest categories, and where it is missing. */
final class Bands {
    private static final int MOST_CATEGORIES = 8;

    /** With fewer rows, a range is only halved. */
    private static final int ROWS_FOR_QUARTERS = 160;

    private Bands() {}

    static List<Evidence.Band> of(Factor factor, Scores rows, ArmScores scores, boolean binary) {
        Study study = rows.study();
        Column column = factor.column();
        List<Rule> rules = new ArrayList<>(column.isCategorical() ? categories(factor) : ranges(factor));
        if (column.hasMissing()) {
            rules.add(Rule.of(
                    column.isCategorical()
                            ? Condition.in(column.name(), List.of(), column.levels())
                                    .withMissing(true)
                            : Condition.isMissing(column.name())));
        }
        Groups groups = new Groups(rules, true, binary);
        Tally tally = Tally.of(groups, new ScoredRows(rows, scores, groups, Vectors.allRows(study.rowCount())));
        GroupEstimates estimates = tally.estimate(study.isClustered(), false);
        FewEvents fewEvents = new FewEvents(tally, estimates, binary, study.isClustered(), group -> 0);
        List<ArmCounts> counts = tally.ruleCounts();
        return IntStream.range(0, rules.size())
                .mapToObj(k -> new Evidence.Band(
                        rules.get(k),
                        counts.get(k),
                        fewEvents.report(
                                groups.meeting(k),
                                counts.get(k).allowsEstimate()
                                        ? estimates.estimate(groups.meeting(k))
                                        : Estimates.UNKNOWN)))
                .toList();
    }

    /** In the column's own order, and then all the rarer ones. */
    private static List<Rule> categories(Factor factor) {
        Column column = factor.column();
        int[] counts = new int[column.levels().size()];
        IntStream.range(0, column.size())
                .filter(row -> !column.isMissing(row))
                .forEach(row -> counts[(int) column.get(row)]++);
        List<Integer> byCount = IntStream.range(0, counts.length)
                .filter(level -> counts[level] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(level -> -counts[level]))
                .toList();
        Stream<List<String>> common = byCount.stream()
                .limit(MOST_CATEGORIES)
                .sorted()
                .map(level -> List.of(column.levels().get(level)));
        List<String> rest = byCount.stream()
                .skip(MOST_CATEGORIES)
                .sorted()
                .map(column.levels()::get)
                .toList();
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
