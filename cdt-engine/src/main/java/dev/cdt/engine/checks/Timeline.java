package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Identifiers;
import dev.cdt.engine.estimand.ChiSquared;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An order in which the rows may have entered the study.
 *
 * @param column the one that gives it; empty for the order of the file
 * @param moments the rows that share each place in it
 */
record Timeline(Optional<Column> column, Grouping moments) {
    private static final int FEWEST_MOMENTS = 4;

    /** A scale with fewer points is often roughly even, so only equal shares tell periods or sites from one. */
    private static final int FEW_MOMENTS = 8;

    /** By the dates of entry, by each evenly spread number that is no covariate, and by the file's order. */
    static List<Timeline> of(Inspection data) {
        List<Timeline> timelines = new ArrayList<>();
        entryDates(data).ifPresent(dates -> timelines.add(new Timeline(Optional.of(dates), Grouping.by(dates))));
        for (Column column : data.others()) {
            if (column.kind() == Column.Kind.NUMERIC && !column.hasMissing() && !data.isCovariate(column)) {
                Grouping moments = Grouping.by(column);
                if (isEvenlySpread(column, moments)) {
                    timelines.add(new Timeline(Optional.of(column), moments));
                }
            }
        }
        if (!isSortedByAResult(data)) {
            timelines.add(new Timeline(
                    Optional.empty(), Grouping.by(Vectors.of(data.study().rowCount(), row -> row))));
        }
        return timelines;
    }

    /** The earliest of the dates that every row has. Later ones may follow from the treatment. */
    static Optional<Column> entryDates(Inspection data) {
        return data.others().stream()
                .filter(column -> column.kind() == Column.Kind.DATE && !column.hasMissing())
                .filter(column -> !Vectors.isConstant(column.toArray()))
                // A date of birth is long before any study.
                .filter(column -> span(column) < 25 * 365)
                .min(Comparator.comparingDouble(
                        column -> Arrays.stream(column.toArray()).sum()));
    }

    /** Periods, sites and blocks each hold about as many rows as the next. A measurement's values seldom do. */
    static boolean isEvenlySpread(Column column, Grouping groups) {
        if (groups.count() < FEWEST_MOMENTS || column.hasMissing()) {
            return false;
        }
        if (groups.count() < FEW_MOMENTS && !haveOneSize(groups)) {
            return false;
        }
        double lowest = column.get(groups.first(0));
        double span = span(column) * groups.count() / (groups.count() - 1);
        double below = 0;
        for (int group = 0; group < groups.count(); group++) {
            double expected = column.isCategorical()
                    ? (double) group / groups.count()
                    : (column.get(groups.first(group)) - lowest) / span;
            if (Math.abs(below / column.size() - expected) > 0.03 + 1.3 / Math.sqrt(column.size())) {
                return false;
            }
            below += groups.size(group);
        }
        return true;
    }

    /** Pearson's test of equal shares. */
    private static boolean haveOneSize(Grouping groups) {
        double expected = (double) groups.ids.length / groups.count();
        double statistic = IntStream.range(0, groups.count())
                .mapToDouble(group -> Math.pow(groups.size(group) - expected, 2) / expected)
                .sum();
        return ChiSquared.tail(statistic, groups.count() - 1) > 0.005;
    }

    boolean isDated() {
        return column.filter(each -> each.kind() == Column.Kind.DATE).isPresent();
    }

    /** As in "along the order of the rows". */
    String describe() {
        return column.map(each -> "column " + Words.quoted(each.name())).orElse("the order of the rows");
    }

    /** The runs of one arm, if those are far longer than chance gives. */
    Optional<Grouping> spells(double[] treatment) {
        double share = Arrays.stream(treatment).average().orElseThrow();
        // Rows of one moment are in no order, so they count as one.
        boolean tied = moments.repeats() > treatment.length / 5;
        if (tied && !moments.fixes(row -> treatment[row], 0.1)) {
            return Optional.empty();
        }
        double expected = 2 * share * (1 - share) * (tied ? moments.count() : treatment.length);
        return Optional.of(moments.spells(treatment))
                .filter(spells -> spells.count() < Math.min(0.6 * expected, expected - 3 * Math.sqrt(expected)));
    }

    /** A file that was sorted by the outcome, or by a later measurement, has the arms in an order that means nothing. */
    private static boolean isSortedByAResult(Inspection data) {
        return isSorted(data.study().outcome())
                || data.cohort()
                        .events()
                        .filter(events -> isSorted(events.happened()))
                        .isPresent()
                || data.others().stream()
                        .filter(column -> column.kind() == Column.Kind.NUMERIC && !data.isCovariate(column))
                        .filter(column -> isSorted(column.toArray()))
                        .anyMatch(column -> {
                            Grouping values = Grouping.by(column);
                            return values.count() > 24
                                    && !isEvenlySpread(column, values)
                                    && !Identifiers.namesAGroup(column);
                        });
    }

    /** It may start again a few times, as it does after sorting by something else first. */
    private static boolean isSorted(double[] values) {
        long rises = IntStream.range(1, values.length)
                .filter(row -> values[row] > values[row - 1])
                .count();
        long falls = IntStream.range(1, values.length)
                .filter(row -> values[row] < values[row - 1])
                .count();
        return rises + falls > 0 && Math.min(rises, falls) <= Math.max(3, (rises + falls) / 20);
    }

    private static double span(Column column) {
        DoubleSummaryStatistics range = Arrays.stream(column.toArray()).summaryStatistics();
        return range.getMax() - range.getMin();
    }
}
