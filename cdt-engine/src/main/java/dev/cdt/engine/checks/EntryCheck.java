package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Asks whether each row was at risk from time 0. It was not if it is one of a person's episodes, or entered late. */
final class EntryCheck implements Check {
    /** So many breaches of a rule must be expected by chance before their absence means anything. */
    private static final double LEAST_EXPECTED = 20;

    /** So many times must come close to their entry, as they do not to a mere count of visits. */
    private static final int FEWEST_CLOSE = 8;

    private static final String ONE_ROW_EACH =
            " Give each person one row, with their longest time, their last status and their covariates at the start.";

    @Override
    public String name() {
        return "entry";
    }

    @Override
    public List<String> causes(Inspection data) {
        return data.cohort().events().flatMap(events -> cause(data, events.happened())).stream()
                .toList();
    }

    private static Optional<String> cause(Inspection data, double[] events) {
        double[] times = data.study().outcome();
        Sorted sorted = new Sorted(Arrays.stream(times));
        Optional<Column> start = data.others().stream()
                .filter(column -> isEntry(column, times, sorted))
                .findFirst();
        Optional<Column> person = Stream.concat(
                        Stream.ofNullable(data.roles().cluster())
                                .map(name -> data.table()
                                        .column(name)
                                        .select(data.cohort().inputRows())),
                        data.others().stream())
                .filter(column -> hasOneEventEach(column, events, times)
                        || start.filter(from -> chains(column, from, times)).isPresent())
                .findFirst();
        if (person.isPresent()) {
            return Optional.of("The rows seem to be episodes: those that share a value of column "
                    + Words.quoted(person.get().name())
                    + start.map(from -> " follow one another, each starting at " + Words.quoted(from.name()))
                            .orElse(" never have two events, as chance would often give")
                    + ". Each would count as a person followed from time 0, which overstates survival." + ONE_ROW_EACH);
        }
        return start.map(from -> "Rows seem to enter late: the time "
                + Words.quoted(data.roles().outcome())
                + " is never below column " + Words.quoted(from.name())
                + ", as it often would be by chance. Those who had"
                + " the event before they could enter are then missing, and cdt cannot allow for that. Measure each time"
                + " from entry, by subtracting " + Words.quoted(from.name()) + ", and keep that column as a covariate."
                + " If a person has several rows, give them one, with their longest time and their last status. If the"
                + " column only records something during follow-up, remove it from the file.");
    }

    /** A floor under the times. Another endpoint is one too, but equals the time wherever both were censored. */
    private static boolean isEntry(Column column, double[] times, Sorted sorted) {
        if (column.isCategorical()) {
            return false;
        }
        int breaches = 0;
        int ties = 0;
        int close = 0;
        int blank = 0;
        boolean flag = true;
        for (int row = 0; row < times.length; row++) {
            double entry = column.get(row);
            breaches += entry > times[row] || entry < 0 ? 1 : 0;
            ties += entry > 0 && entry == times[row] ? 1 : 0;
            close += entry < times[row] && times[row] < 1.5 * entry ? 1 : 0;
            blank += column.isMissing(row) ? 1 : 0;
            flag &= !(entry > 0) || entry == 1;
        }
        if (flag
                || close < FEWEST_CLOSE
                || 100 * breaches > times.length
                || 10 * Math.max(ties, blank) > times.length) {
            return false;
        }
        double expected = Arrays.stream(column.toArray()).map(sorted::below).sum() / times.length;
        return expected >= LEAST_EXPECTED && 50 * breaches <= expected;
    }

    /** Nearly every row starts where another of its group stopped, unless it is the group's first. */
    private static boolean chains(Column groups, Column start, double[] times) {
        Set<List<Double>> stops = new HashSet<>();
        Set<Double> seen = new HashSet<>();
        for (int row = 0; row < times.length; row++) {
            stops.add(List.of(groups.get(row), times[row]));
            seen.add(groups.get(row));
        }
        long linked = IntStream.range(0, times.length)
                .filter(row -> start.get(row) < times[row] && stops.contains(List.of(groups.get(row), start.get(row))))
                .count();
        return linked >= LEAST_EXPECTED
                && linked >= 0.9 * (times.length - seen.size())
                && seen.size() > times.length - 1.1 * linked;
    }

    /** An event ends a person's follow-up, so their episodes hold one at most, and the last if times run on from row to row. */
    private static boolean hasOneEventEach(Column groups, double[] events, double[] times) {
        Map<Double, Double> ends = new HashMap<>();
        for (int row = 0; row < events.length; row++) {
            if (groups.isMissing(row) || (events[row] == 1 && ends.put(groups.get(row), times[row]) != null)) {
                return false;
            }
        }
        double rate = (double) ends.size() / events.length;
        Map<Double, Integer> sizes = new HashMap<>();
        Arrays.stream(groups.toArray()).forEach(group -> sizes.merge(group, 1, Integer::sum));
        double repeats = sizes.values().stream()
                .filter(size -> size > 1)
                .mapToDouble(size -> 1 - StrictMath.pow(1 - rate, size - 1) * (1 - rate + size * rate))
                .sum();
        boolean last = IntStream.range(0, events.length)
                .allMatch(row ->
                        events[row] == 1 || times[row] < ends.getOrDefault(groups.get(row), Double.POSITIVE_INFINITY));
        // By chance an event is the last of k rows once in k. Both terms are minus the logarithm of a chance.
        double places = last
                ? ends.keySet().stream()
                        .mapToDouble(group -> StrictMath.log(sizes.getOrDefault(group, 1)))
                        .sum()
                : 0;
        return repeats + places >= LEAST_EXPECTED;
    }
}
