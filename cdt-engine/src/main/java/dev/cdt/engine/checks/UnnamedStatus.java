package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Truth;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Notices censored times that were given as plain numbers, beside a column that is their status. */
final class UnnamedStatus {
    /** The event, and a few kinds of censoring or competing risk. */
    private static final int MOST_VALUES = 5;

    private UnnamedStatus() {}

    static Optional<String> cause(Inspection data) {
        Column outcome =
                data.table().column(data.roles().outcome()).select(data.cohort().inputRows());
        DoubleSummaryStatistics range = Arrays.stream(outcome.toArray()).summaryStatistics();
        if (outcome.isCategorical() || range.getMin() < 0 || values(outcome).length <= 2) {
            return Optional.empty();
        }
        List<Column> coded = data.others().stream()
                .filter(column -> values(column).length >= 2 && values(column).length <= MOST_VALUES)
                .toList();
        // Some events come early, so times reach down towards 0, as many measurements do not.
        Optional<String> shown = !coded.isEmpty() && range.getMin() < range.getMax() / 4
                ? byValues(data, outcome, coded)
                : Optional.empty();
        return shown.or(() -> coded.stream()
                .filter(column -> StatusNames.suggestATimeAndItsStatus(outcome, column.name()))
                .findFirst()
                .map(column -> message(outcome, column, ", by their names", "")));
    }

    private static Optional<String> byValues(Inspection data, Column outcome, List<Column> coded) {
        EndOfFollowUp ends = new EndOfFollowUp(outcome, data.study().treatment(), data.others());
        // Shares and percentages have an edge of their own, though no pile that belongs to one status.
        double top = Arrays.stream(outcome.toArray()).max().orElseThrow();
        boolean share = DoubleStream.of(1, 100).anyMatch(whole -> top <= whole && top > 0.9 * whole);
        Predicate<EndOfFollowUp.Sign> telling = sign -> !share || sign == EndOfFollowUp.Sign.PILE;
        for (Column column : coded) {
            data.workers().checkCancelled();
            double[] values = values(column);
            for (double value : values) {
                IntPredicate holds = row -> Double.compare(column.get(row) + 0.0, value) == 0;
                Optional<String> cause = ends.sign(holds.negate())
                        .filter(telling)
                        .map(sign -> message(
                                outcome, column, seen("is not " + text(column, value), sign), reading(column, value)))
                        .or(() -> values.length == 2
                                ? Optional.empty()
                                : ends.sign(holds)
                                        .filter(telling)
                                        .map(sign ->
                                                message(outcome, column, seen("is " + text(column, value), sign), "")));
                if (cause.isPresent()) {
                    return cause;
                }
            }
        }
        return Optional.empty();
    }

    private static String seen(String rows, EndOfFollowUp.Sign sign) {
        return ": the rows where it " + rows + " " + sign.words + ", as at an end of follow-up";
    }

    /** What must follow --event for this value to be read as the event. */
    private static String reading(Column column, double event) {
        if (Double.isNaN(event)) {
            return ", once its blanks hold a value for the event";
        }
        boolean plain = Truth.of(label(column, event)) == 1;
        return (plain ? "" : " --event-value " + label(column, event))
                + (column.hasMissing() && values(column).length == 2
                        ? ", once its blanks hold a value for censored"
                        : "");
    }

    private static String message(Column outcome, Column status, String why, String reading) {
        return "The outcome " + Words.quoted(outcome.name()) + " looks like a time to an event, and column "
                + Words.quoted(status.name()) + " like its status" + why + ". Taken as plain numbers, censored times"
                + " count as events, which biases the effects and can make subgroups of the censoring alone."
                + " Add --event " + status.name() + reading + ".";
    }

    private static String text(Column column, double value) {
        return Double.isNaN(value) ? "blank" : Words.quoted(label(column, value));
    }

    private static String label(Column column, double value) {
        return column.isCategorical()
                ? column.levels().get((int) value)
                : column.kind().format(value);
    }

    /** The first few that differ, in order. A blank is one. */
    private static double[] values(Column column) {
        return IntStream.range(0, column.size())
                .mapToDouble(row -> column.get(row) + 0.0)
                .distinct()
                .limit(MOST_VALUES + 1)
                .sorted()
                .toArray();
    }
}
