package dev.cdt.learn.tree;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds a node's best split among all thresholds and ordered sets of categories. Earlier columns win ties. */
final class ExactSplitter {
    /** Gains closer than this, relative to their size, differ only by rounding. */
    private static final double ROUNDING = 1e-12;

    private static final int FEW_LEVELS = 100;

    /** A split, and its fall in risk divided by the node's weight. Its condition is made only if it wins. */
    record Split(double gain, Supplier<Condition> condition) {
        /** The better of this one and a later column's. */
        Split or(Split later) {
            return later.gain > gain * (1 + ROUNDING) ? later : this;
        }
    }

    private final List<Column> columns;
    private final double[] masses;
    private final int[] rows;
    private final int[][] sorted;

    private final int from;
    private final int to;
    private final int minLeaf;
    private final double total;
    private final double mean;

    /** The fall in risk divided by the node's weight: (left sum about the mean)² / (left weight × right weight). */
    private double bestGain;

    private @Nullable Supplier<Condition> best;

    /** For the node that owns the rows {@code from..to}, and has this risk. */
    ExactSplitter(
            Table table, double[] masses, int[] rows, int[][] sorted, int from, int to, int minLeaf, double risk) {
        this.columns = table.columns();
        this.masses = masses;
        this.rows = rows;
        this.sorted = sorted;
        this.from = from;
        this.to = to;
        this.minLeaf = minLeaf;
        total = sum(rows, from, to, 0);
        mean = sum(rows, from, to, 1) / total;
        bestGain = ROUNDING * risk / total;
    }

    /** Among the columns {@code first..end}. */
    Optional<Split> best(int first, int end) {
        for (int j = first; j < end; j++) {
            if (columns.get(j).isCategorical()) {
                trySets(columns.get(j));
            } else {
                tryThresholds(columns.get(j), sorted[j]);
            }
        }
        return Optional.ofNullable(best).map(condition -> new Split(bestGain, condition));
    }

    private void tryThresholds(Column column, int[] order) {
        int end = to;
        while (column.hasMissing() && end > from && column.isMissing(order[end - 1])) {
            end--;
        }
        scan(column, order, end, false);
        if (end < to) {
            scan(column, order, end, true);
            double weight = sum(order, end, to, 0);
            if (improves(to - end, weight, sum(order, end, to, 1))) {
                best = () -> Condition.isMissing(column.name());
            }
        }
    }

    /** Tries every cut among the values in {@code from..end}; the rows from {@code end} on are missing. */
    private void scan(Column column, int[] order, int end, boolean missingLeft) {
        int extraRows = missingLeft ? to - end : 0;
        double weight = missingLeft ? sum(order, end, to, 0) : 0;
        double sum = missingLeft ? sum(order, end, to, 1) : 0;
        int cut = -1;
        double cutWeight = 0;
        double bar = bestGain;
        for (int i = from; i < end - 1; i++) {
            int at = 2 * order[i];
            weight += masses[at];
            sum += masses[at + 1];
            double centred = sum - mean * weight;
            if (centred * centred > bar * weight * (total - weight)
                    && column.get(order[i]) < column.get(order[i + 1])
                    && improves(extraRows + i + 1 - from, weight, sum)) {
                bar = bestGain;
                cut = i;
                cutWeight = weight;
            }
        }
        if (cut >= 0) {
            double threshold = Midpoint.of(column.get(order[cut]), column.get(order[cut + 1]));
            boolean missing = end < to ? missingLeft : 2 * cutWeight >= total;
            best = () -> Condition.lessThan(column.name(), threshold).withMissing(missing);
        }
    }

    /** Missing is one more category. Categories absent from the node go where it goes. */
    private void trySets(Column column) {
        int missing = column.levels().size();
        int[] counts = new int[missing + 1];
        double[] weights = new double[missing + 1];
        double[] sums = new double[missing + 1];
        for (int i = from; i < to; i++) {
            int row = rows[i];
            int level = column.isMissing(row) ? missing : (int) column.get(row);
            counts[level]++;
            weights[level] += masses[2 * row];
            sums[level] += masses[2 * row + 1];
        }
        int[] present = Vectors.rowsWhere(counts.length, level -> counts[level] > 0);
        double[] means = Vectors.of(present.length, k -> sums[present[k]] / weights[present[k]]);
        double between = 0;
        for (int k = 0; k < present.length; k++) {
            between += weights[present[k]] * (means[k] - mean) * (means[k] - mean);
        }
        // No split explains more than the categories do one by one, and sorting them is most of the work.
        if (between / total * (1 + 1e-9) <= bestGain) {
            return;
        }
        int[] order = byMean(present, means);
        int count = 0;
        double weight = 0;
        double sum = 0;
        for (int k = 0; k < order.length - 1; k++) {
            int level = order[k];
            count += counts[level];
            weight += weights[level];
            sum += sums[level];
            if (improves(count, weight, sum)) {
                int size = k + 1;
                boolean heavier = 2 * weight >= total;
                best = () -> setCondition(
                        column, Arrays.stream(order, 0, size).boxed().collect(Collectors.toSet()), counts, heavier);
            }
        }
    }

    /** Equal means stay in the order of their levels. Few are sorted by insertion, which needs no table. */
    private static int[] byMean(int[] levels, double[] means) {
        if (levels.length > FEW_LEVELS) {
            return Arrays.stream(new RankedColumn(Column.numeric("", means)).order)
                    .map(k -> levels[k])
                    .toArray();
        }
        int[] order = new int[levels.length];
        for (int k = 0; k < levels.length; k++) {
            double own = means[k];
            int place = k;
            for (; place > 0 && means[place - 1] > own; place--) {
                means[place] = means[place - 1];
                order[place] = order[place - 1];
            }
            means[place] = own;
            order[place] = levels[k];
        }
        return order;
    }

    private static Condition setCondition(Column column, Set<Integer> left, int[] counts, boolean leftIsHeavier) {
        int missing = column.levels().size();
        boolean missingLeft = counts[missing] > 0 ? left.contains(missing) : leftIsHeavier;
        List<String> values = IntStream.range(0, missing)
                .filter(level -> counts[level] > 0 ? left.contains(level) : missingLeft)
                .mapToObj(column.levels()::get)
                .toList();
        return Condition.in(column.name(), values, column.levels()).withMissing(missingLeft);
    }

    /** Whether a left side of this size, weight and sum is allowed and beats the best so far, which it then becomes. */
    private boolean improves(int count, double weight, double sum) {
        if (count < minLeaf || to - from - count < minLeaf || weight >= total) {
            return false;
        }
        double centred = sum - mean * weight;
        double gain = centred * centred / (weight * (total - weight));
        if (gain <= bestGain) {
            return false;
        }
        bestGain = gain * (1 + ROUNDING);
        return true;
    }

    private double sum(int[] order, int first, int end, int offset) {
        double sum = 0;
        for (int i = first; i < end; i++) {
            sum += masses[2 * order[i] + offset];
        }
        return sum;
    }
}
