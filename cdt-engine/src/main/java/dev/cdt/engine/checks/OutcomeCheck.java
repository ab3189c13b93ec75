package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Identifiers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Is the outcome what it seems? It looks for codes that are taken for amounts, and for outcomes that are not yet known. */
final class OutcomeCheck implements Check {
    /** Such as -99, 999, 98, 777 and -1. */
    private static final Pattern CODE = Pattern.compile("-?(9+[5-9]?(\\.9+)?|8{2,}|7{2,})|-[1-9]|-10{2,}|[78]");

    /** The natural logarithm of the odds against chance that it takes to stop. */
    private static final double SURPRISE = 12;

    @Override
    public String name() {
        return "outcome";
    }

    @Override
    public List<String> causes(Inspection data) {
        String name = "The outcome, column " + Words.quoted(data.roles().outcome()) + ", ";
        Column outcome =
                data.table().column(data.roles().outcome()).select(data.cohort().inputRows());
        List<Optional<String>> causes = new ArrayList<>();
        if (outcome.kind() == Column.Kind.NUMERIC) {
            Grouping values = Grouping.by(outcome);
            causes.add(missingCodes(outcome, values));
            causes.add(twoCodes(outcome, values).filter(cause -> data.roles().event() == null));
        }
        if (data.cohort().census().hasEvents()) {
            causes.add(Timeline.entryDates(data)
                    .flatMap(dates -> immature(dates, data.study().outcome())));
        }
        return causes.stream()
                .flatMap(Optional::stream)
                .map(cause -> name + cause)
                .toList();
    }

    /** In surveys 1 is as often yes as no. */
    private static Optional<String> twoCodes(Column outcome, Grouping values) {
        if (values.count() != 2
                || !Identifiers.holdsCodes(outcome)
                || outcome.get(values.first(0)) < 1
                || outcome.get(values.first(1)) > 9) {
            return Optional.empty();
        }
        String low = outcome.text(values.first(0));
        String high = outcome.text(values.first(1));
        return Optional.of("has only the values " + low + " and " + high
                + ", which look like codes, and nothing shows which means yes. If " + low
                + " does, add --outcome-order " + high + "," + low + "; if " + high + " does, --outcome-order " + low
                + "," + high + ".");
    }

    /** Values at either end that are spelt like codes, and that a gap parts from all the others. */
    private static Optional<String> missingCodes(Column outcome, Grouping values) {
        IntToDoubleFunction value = group -> outcome.get(values.first(group));
        List<Integer> codes = new ArrayList<>();
        for (int step : new int[] {1, -1}) {
            int end = step == 1 ? 0 : values.count() - 1;
            int rows = 0;
            int found = 0;
            for (int taken = 1; taken <= 4 && taken + 2 <= values.count(); taken++) {
                int group = end + step * (taken - 1);
                double code = value.applyAsDouble(group);
                if (!CODE.matcher(Column.Kind.NUMERIC.format(code)).matches() || code * step > 0) {
                    break;
                }
                rows += values.size(group);
                found = standsApart(outcome, values, group, step, rows) ? taken : found;
            }
            IntStream.range(0, found).forEach(taken -> codes.add(end + step * taken));
        }
        if (codes.isEmpty()) {
            return Optional.empty();
        }
        List<String> written = codes.stream()
                .sorted()
                .map(group -> outcome.text(values.first(group)))
                .toList();
        return Optional.of("is " + String.join(" or ", written) + " in "
                + Words.count(codes.stream().mapToInt(values::size).sum(), "row")
                + ", far from all its other values, as a code for a missing value would be. If it is one, add --missing="
                + String.join(",", written) + ".");
    }

    /**
     * Were the rows at this end the tail of the others, about as many again would lie in the gap between them. A heavy
     * tail leaves wide gaps, so it is measured against the spread of as many next values.
     */
    private static boolean standsApart(Column outcome, Grouping values, int code, int step, int rows) {
        IntToDoubleFunction value =
                group -> outcome.get(values.first(Math.max(0, Math.min(values.count() - 1, group))));
        double gap = Math.abs(value.applyAsDouble(code + step) - value.applyAsDouble(code));
        double spacing = Math.abs(value.applyAsDouble(code + 2 * step) - value.applyAsDouble(code + step));
        double tail = Math.abs(value.applyAsDouble(code + 6 * step) - value.applyAsDouble(code + step));
        boolean onlyNegative = step == 1 && value.applyAsDouble(code + 1) >= 0;
        if (rows >= 0.5 * outcome.size()) {
            return false;
        }
        return rows >= 5
                ? gap >= (onlyNegative ? 2 : 3) * spacing && (onlyNegative || gap >= tail / 2)
                : Math.abs(value.applyAsDouble(code)) >= 99
                        && gap > 5 * tail
                        && gap > Math.abs(value.applyAsDouble(code)) / 4;
    }

    /** A run of zeros up to the last date, where the rows just before it have many events. */
    private static Optional<String> immature(Column dates, double[] outcome) {
        int[] order = Grouping.by(dates).order;
        int last = IntStream.range(0, order.length)
                .filter(i -> outcome[order[i]] != 0)
                .max()
                .orElse(order.length - 1);
        int from = last + 1;
        while (from < order.length && dates.get(order[from]) == dates.get(order[last])) {
            from++;
        }
        int zeros = order.length - from;
        int before = Math.min(from, Math.max(zeros, 30));
        int end = from;
        long events = IntStream.range(from - before, end)
                .filter(i -> outcome[order[i]] != 0)
                .count();
        // Were the rate steady, each of those events could as well have fallen in the run.
        if (events * StrictMath.log1p((double) zeros / before) < SURPRISE) {
            return Optional.empty();
        }
        return Optional.of(
                "is 0 in all " + Words.count(zeros, "row") + " whose " + Words.quoted(dates.name()) + " is from "
                        + Column.Kind.DATE.format(Math.floor(dates.get(order[from]))) + " to "
                        + Column.Kind.DATE.format(Math.floor(dates.get(order[order.length - 1])))
                        + ", though it often is not just before. If their outcome cannot be known yet, counting them shrinks the effect and makes"
                        + " subgroups of the dates. Remove those rows, or wait until all have been followed for as long.");
    }
}
