package dev.cdt.student.optimal;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A column as bins, with the orders in which to pass through them. Every split of the column sends the first bins of
 * some order to the left. Missing values have the last bin.
 *
 * @param codes each row's bin
 * @param exact whether those are all the splits that the column has
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
record Feature(Column column, int[] codes, int bins, List<int[]> orders, boolean exact) {

    /** A bin for each value, or if there are too many, for about equal numbers of rows. */
    static Feature ordered(Column column, int mostBins) {
        RankedColumn ranked = RankedColumn.of(column);
        int[] order = ranked.order;
        BitSet starts = new BitSet();
        IntStream.range(1, ranked.present)
                .filter(i -> column.get(order[i - 1]) < column.get(order[i]))
                .forEach(starts::set);
        boolean exact = starts.cardinality() < mostBins;
        int[] codes = new int[column.size()];
        int bin = 0;
        int first = 0;
        for (int i = 0; i < ranked.present; i++) {
            // The bins that are left share the rows that are left, so that one common value does not use many up.
            if (starts.get(i) && (exact || (long) (i - first) * (mostBins - bin) >= ranked.present - first)) {
                bin++;
                first = i;
            }
            codes[order[i]] = bin;
        }
        int present = bin + 1;
        if (!column.hasMissing()) {
            return new Feature(column, codes, present, List.of(range(present)), exact);
        }
        IntStream.range(ranked.present, order.length).forEach(i -> codes[order[i]] = present);
        int[] missingFirst = IntStream.concat(IntStream.of(present), IntStream.range(0, present))
                .toArray();
        return new Feature(column, codes, present + 1, List.of(range(present + 1), missingFirst), exact);
    }

    /** Every set of the categories, or if there are too many, those that are next to each other in their mean. */
    static Feature categorical(Column column, int mostLevels, Objective objective) {
        int[] binOfLevel = new int[column.levels().size() + 1];
        int[] codes = IntStream.range(0, column.size())
                .map(row -> column.isMissing(row) ? binOfLevel.length - 1 : (int) column.get(row))
                .toArray();
        int[] present = Arrays.stream(codes).distinct().sorted().toArray();
        int bins = present.length;
        IntStream.range(0, bins).forEach(bin -> binOfLevel[present[bin]] = bin);
        Arrays.setAll(codes, row -> binOfLevel[codes[row]]);
        boolean exact = bins <= mostLevels;
        return new Feature(column, codes, bins, exact ? everySet(bins) : byMean(codes, bins, objective), exact);
    }

    /** How many splits there are to try, some of them twice. */
    long splits() {
        return (long) orders.size() * bins;
    }

    /** Each bin's place in an order. */
    static int[] places(int[] order) {
        int[] places = new int[order.length];
        IntStream.range(0, order.length).forEach(place -> places[order[place]] = place);
        return places;
    }

    /** The condition that tells these rows from those. What neither side has goes to the larger. */
    Condition separating(int[] left, int[] right) {
        boolean missingLeft = Arrays.stream(left).anyMatch(column::isMissing)
                || (Arrays.stream(right).noneMatch(column::isMissing) && left.length >= right.length);
        if (column.isCategorical()) {
            BitSet unlikeMissing = new BitSet();
            Arrays.stream(missingLeft ? right : left).forEach(row -> unlikeMissing.set((int) column.get(row)));
            List<String> values = IntStream.range(0, column.levels().size())
                    .filter(level -> unlikeMissing.get(level) != missingLeft)
                    .mapToObj(column.levels()::get)
                    .toList();
            return Condition.in(column.name(), values, column.levels()).withMissing(missingLeft);
        }
        DoubleSummaryStatistics below = values(left);
        DoubleSummaryStatistics above = values(right);
        if (below.getCount() == 0 || above.getCount() == 0) {
            Condition missing = Condition.isMissing(column.name());
            return missingLeft ? missing : missing.negate();
        }
        return Condition.lessThan(column.name(), Midpoint.of(below.getMax(), above.getMin()))
                .withMissing(missingLeft);
    }

    private DoubleSummaryStatistics values(int[] rows) {
        return Arrays.stream(rows)
                .filter(row -> !column.isMissing(row))
                .mapToDouble(column::get)
                .summaryStatistics();
    }

    /** Orders among whose beginnings is every set of bins, or its complement. */
    private static List<int[]> everySet(int bins) {
        List<int[]> orders = new ArrayList<>();
        int all = (1 << bins) - 1;
        BitSet covered = new BitSet();
        for (int set = 1; set < all; set = covered.nextClearBit(set + 1)) {
            int chosen = set;
            int[] order = IntStream.range(0, bins)
                    .boxed()
                    .sorted(Comparator.comparingInt(bin -> ~chosen >> bin & 1))
                    .mapToInt(Integer::intValue)
                    .toArray();
            int beginning = 0;
            for (int bin : order) {
                beginning |= 1 << bin;
                covered.set(beginning);
                covered.set(all ^ beginning);
            }
            orders.add(order);
        }
        return orders;
    }

    /** An order for each target or action. */
    private static List<int[]> byMean(int[] codes, int bins, Objective objective) {
        int width = objective.width;
        double[] sums = new double[bins * width];
        for (int i = 0; i < objective.masses.length; i++) {
            sums[codes[i / width] * width + i % width] += objective.masses[i];
        }
        return IntStream.range(Objective.VALUES, width)
                .mapToObj(k -> IntStream.range(0, bins)
                        .boxed()
                        .sorted(Comparator.comparingDouble(bin -> sums[bin * width + k] / sums[bin * width + 1]))
                        .mapToInt(Integer::intValue)
                        .toArray())
                .toList();
    }

    private static int[] range(int count) {
        return IntStream.range(0, count).toArray();
    }
}
