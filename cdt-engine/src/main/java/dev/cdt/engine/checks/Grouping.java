package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.engine.design.Strata;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The rows that share a key. A row without a key is a group of its own. Groups are numbered in the order of their keys. */
final class Grouping {
    /** Agreement within groups counts only if chance would have given this many disagreements. */
    private static final double ENOUGH_DISAGREEMENTS = 20;

    private static final int FEWEST_GROUPS = 6;
    private static final int PAIRS = 4000;

    /** Each row's group. */
    final int[] ids;

    /** The rows, group by group. */
    final int[] order;

    /** Where each group starts in that order, and then its end. */
    private final int[] starts;

    /** Starts a new group at each place in an order that passes a test. */
    private Grouping(int[] order, IntPredicate startsGroup) {
        this.order = order;
        starts = Vectors.rowsWhere(order.length + 1, i -> i == 0 || i == order.length || startsGroup.test(i));
        ids = new int[order.length];
        for (int group = 0; group < count(); group++) {
            for (int i = starts[group]; i < starts[group + 1]; i++) {
                ids[order[i]] = group;
            }
        }
    }

    static Grouping by(Column keys) {
        int[] order = new RankedColumn(keys).order;
        return new Grouping(order, i -> keys.get(order[i]) != keys.get(order[i - 1]));
    }

    static Grouping by(double[] keys) {
        return by(Column.numeric("key", keys));
    }

    /** The rows that agree in all these columns, but for a clash of 53-bit hashes. */
    static Grouping byAll(List<Column> columns, int rows) {
        long[] hashes = new long[rows];
        for (Column column : columns) {
            for (int row = 0; row < rows; row++) {
                long mixed = (hashes[row] + Double.doubleToLongBits(column.get(row) + 0.0)) * 0x9E3779B97F4A7C15L;
                mixed = (mixed ^ mixed >>> 32) * 0xBF58476D1CE4E5B9L;
                hashes[row] = mixed ^ mixed >>> 29;
            }
        }
        return by(Vectors.of(rows, row -> (double) (hashes[row] >>> 11)));
    }

    /** Each of these groups, divided by a value and in its order. */
    Grouping and(double[] values) {
        int[] ranks = by(values).ids;
        return by(Vectors.of(ids.length, row -> (double) ids[row] * ids.length + ranks[row]));
    }

    /** The runs of one value along these groups' order. */
    Grouping spells(double[] values) {
        return new Grouping(order, i -> values[order[i]] != values[order[i - 1]]);
    }

    /** Neighbouring groups joined into at most so many, of about equal size. */
    Grouping bands(int count) {
        IntUnaryOperator band = i -> (int) ((long) starts[ids[order[i]]] * count / ids.length);
        return new Grouping(order, i -> band.applyAsInt(i) != band.applyAsInt(i - 1));
    }

    int count() {
        return starts.length - 1;
    }

    int size(int group) {
        return starts[group + 1] - starts[group];
    }

    int[] rows(int group) {
        return Arrays.copyOfRange(order, starts[group], starts[group + 1]);
    }

    int first(int group) {
        return order[starts[group]];
    }

    /** The rows beyond each group's first. */
    int repeats() {
        return ids.length - count();
    }

    /** Whether the groups are too small, on average, for a model to learn each one's level. */
    boolean areSmall() {
        return (long) count() * Strata.ROWS_OF_A_COVARIATE > ids.length;
    }

    /** Whether one group holds much of the data, as the zeros of a measurement do. */
    boolean hasGiant() {
        return IntStream.range(0, count()).anyMatch(group -> size(group) > 0.25 * ids.length);
    }

    double[] sums(IntToDoubleFunction value) {
        double[] sums = new double[count()];
        for (int row = 0; row < ids.length; row++) {
            sums[ids[row]] += value.applyAsDouble(row);
        }
        return sums;
    }

    /** Each value less its group's mean. */
    double[] centre(double[] values) {
        double[] sums = sums(row -> values[row]);
        return Vectors.of(values.length, row -> values[row] - sums[ids[row]] / size(ids[row]));
    }

    /**
     * Whether rows of one group differ in a value at most so many times as often as any two rows do, beyond chance. It
     * is judged on a fixed sample of pairs.
     */
    boolean fixes(IntToDoubleFunction value, double tolerance) {
        if (repeats() < ENOUGH_DISAGREEMENTS) {
            return false;
        }
        SplittableRandom random = new SplittableRandom(0);
        int pairs = 0;
        int within = 0;
        int between = 0;
        for (int previous = -1; pairs < PAIRS; ) {
            int group = ids[random.nextInt(ids.length)];
            int size = size(group);
            if (size > 1) {
                int one = random.nextInt(size);
                int row = order[starts[group] + one];
                int other = order[starts[group] + (one + 1 + random.nextInt(size - 1)) % size];
                within += differ(value, row, other);
                between += previous < 0 ? 0 : differ(value, row, previous);
                previous = row;
                if (++pairs % 50 == 0 && within > 10 + 2 * tolerance * between) {
                    return false;
                }
            }
        }
        return within <= tolerance * between
                && (double) between / pairs * repeats() >= ENOUGH_DISAGREEMENTS
                && IntStream.range(0, count()).filter(group -> size(group) > 1).count() >= FEWEST_GROUPS;
    }

    /**
     * Whether a value's group means differ in a way that neighbouring keys do not share. So they do between codes for
     * people or places, and not between the values of a measurement.
     */
    boolean isRoughIn(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        double[] sums = sums(row -> values[row] - mean);
        double[] within = centre(values);
        double excess = -count() * Vectors.dot(within, within) / Math.max(1, repeats());
        double shared = 0;
        for (int group = 0; group < count(); group++) {
            sums[group] /= Math.sqrt(size(group));
            excess += sums[group] * sums[group];
            shared += group == 0 ? 0 : sums[group] * sums[group - 1];
        }
        return excess > 0 && shared < 0.4 * excess && !hasGiant();
    }

    private static int differ(IntToDoubleFunction value, int one, int other) {
        return Double.compare(value.applyAsDouble(one) + 0.0, value.applyAsDouble(other) + 0.0) == 0 ? 0 : 1;
    }
}
