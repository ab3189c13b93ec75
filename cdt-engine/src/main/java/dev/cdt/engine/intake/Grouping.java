package dev.cdt.engine.intake;

import dev.cdt.api.data.Column;
import dev.cdt.engine.distributions.ChiSquared;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows that share a key, and how the arms fall among those groups. A row without a key is a group of its own. */
final class Grouping {
    /** Mixing within groups is missed only if chance would have given this much of it. */
    private static final double ENOUGH_MIXING = 20;

    /** Each row's group. Groups are numbered in the order of their keys. */
    final int[] ids;

    private final int[] sizes;
    private final int[] treated;
    private final double share;

    Grouping(Column keys, double[] treatment) {
        int[] order = new RankedColumn(keys).order;
        ids = new int[order.length];
        for (int i = 1; i < order.length; i++) {
            ids[order[i]] = ids[order[i - 1]] + (keys.get(order[i]) == keys.get(order[i - 1]) ? 0 : 1);
        }
        sizes = new int[ids[order[order.length - 1]] + 1];
        treated = new int[sizes.length];
        for (int row = 0; row < ids.length; row++) {
            sizes[ids[row]]++;
            treated[ids[row]] += (int) treatment[row];
        }
        share = Arrays.stream(treatment).average().orElseThrow();
    }

    /** The rows that agree in all these columns, but for a clash of 53-bit hashes. */
    static Grouping byAll(List<Column> columns, double[] treatment) {
        long[] hashes = new long[treatment.length];
        for (Column column : columns) {
            for (int row = 0; row < hashes.length; row++) {
                long mixed = (hashes[row] + Double.doubleToLongBits(column.get(row) + 0.0)) * 0x9E3779B97F4A7C15L;
                mixed = (mixed ^ mixed >>> 32) * 0xBF58476D1CE4E5B9L;
                hashes[row] = mixed ^ mixed >>> 29;
            }
        }
        return new Grouping(
                Column.numeric("key", Vectors.of(hashes.length, row -> (double) (hashes[row] >>> 11))), treatment);
    }

    /** Each of these groups, divided by a value and in its order. */
    Grouping and(double[] values, double[] treatment) {
        int[] ranks = new Grouping(Column.numeric("key", values), treatment).ids;
        return new Grouping(
                Column.numeric("key", Vectors.of(ids.length, row -> (double) ids[row] * ids.length + ranks[row])),
                treatment);
    }

    int count() {
        return sizes.length;
    }

    /** The rows beyond each group's first. */
    int repeats() {
        return ids.length - count();
    }

    /** Whether many groups have several rows, and those differ in arm at most so many times as often as any two rows do. */
    boolean isNested(double tolerance) {
        return isNested(tolerance, 2 * share * (1 - share));
    }

    /** As the other, against rows of neighbouring keys. For a key with the outcome in it, which the arm may move. */
    boolean isNestedAmongNeighbours(double tolerance) {
        return isNested(
                tolerance,
                IntStream.range(1, count())
                        .mapToDouble(g -> shareOf(g) * (1 - shareOf(g - 1)) + shareOf(g - 1) * (1 - shareOf(g)))
                        .average()
                        .orElse(0));
    }

    /**
     * The chance that arms drawn row by row would be spread among the groups as evenly as this, or as unevenly: Pearson's
     * statistic with Haldane's variance, and for evenness with Sheppard's allowance for whole counts.
     */
    double chanceOfSpread(boolean even) {
        double spread = share * (1 - share);
        double statistic = 0;
        double variance = 0;
        int degrees = -1;
        for (int g = 0; g < count(); g++) {
            if (sizes[g] > 1) {
                statistic += (Math.pow(treated[g] - sizes[g] * share, 2) + (even ? 1.0 / 12 : 0)) / (sizes[g] * spread);
                variance += 2 + (1 - 6 * spread) / (sizes[g] * spread);
                degrees++;
            }
        }
        if (degrees < 1) {
            return 1;
        }
        double scale = variance / (2 * (degrees + 1));
        double tail = ChiSquared.tail(statistic / scale, degrees / scale);
        return even ? 1 - tail : tail;
    }

    private boolean isNested(double tolerance, double chance) {
        // Were each group's rows laid out in a random order, so many neighbours would differ in arm.
        double mixing = IntStream.range(0, count())
                .mapToDouble(g -> 2 * treated[g] * (1 - shareOf(g)))
                .sum();
        double expected = chance * repeats();
        return Arrays.stream(sizes).filter(size -> size > 1).count() >= 6
                && expected >= ENOUGH_MIXING
                && mixing <= tolerance * expected;
    }

    private double shareOf(int group) {
        return (double) treated[group] / sizes[group];
    }
}
