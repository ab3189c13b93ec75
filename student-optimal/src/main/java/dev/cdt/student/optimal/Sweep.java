package dev.cdt.student.optimal;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/**
 * For rewards, the best stump of every beginning and every end of some rows, in time n log n. A stump that gives one
 * action below a cut and another above it gains the second's total, plus the sum below the cut of their difference. So
 * as rows are added, a segment tree keeps the largest and the smallest of those sums.
 */
final class Sweep {
    /** The places under a leaf of the segment tree. A line of the cache holds them, and the tree stays small. */
    private static final int BLOCK = 8;

    /** A step through the segment tree costs about as much as so many bins of a scan. */
    private static final int PRICE = 16;

    private final long[] values;

    /** For each node: its sum, and the largest and smallest sum of a beginning of it. */
    private final long[] nodes;

    private final int leaves;

    private Sweep(int places) {
        leaves = Integer.highestOneBit(2 * ((places + BLOCK - 1) / BLOCK) - 1);
        values = new long[leaves * BLOCK];
        nodes = new long[3 * 2 * leaves];
    }

    /** Whether sweeping is much less work than solving both sides of every cut. */
    static boolean pays(Search search, int rows, int cuts) {
        double scan = search.features.stream().mapToLong(Feature::splits).sum();
        int actions = search.objective.width - Objective.VALUES;
        return search.objective.isReward && cuts * scan > (double) PRICE * rows * search.allAxes.size() * (actions - 1);
    }

    /** For each number of these rows on the left, the gain of both sides' best stumps, whatever their leaves' size. */
    static double[] bounds(Search search, int[] rows) {
        int count = rows.length;
        int[] reversed = new int[count];
        Arrays.setAll(reversed, i -> rows[count - 1 - i]);
        long[] left = beginnings(search, rows);
        long[] right = beginnings(search, reversed);
        return Vectors.of(count + 1, cut -> search.objective.grid * (double) (left[cut] + right[count - cut]));
    }

    /** In steps of the grid, since whole numbers are quicker to compare. */
    private static long[] beginnings(Search search, int[] rows) {
        Objective objective = search.objective;
        long[][] rewards = new long[objective.width - Objective.VALUES][rows.length];
        for (int i = 0; i < rows.length; i++) {
            for (int action = 0; action < rewards.length; action++) {
                rewards[action][i] = (long)
                        (objective.masses[rows[i] * objective.width + Objective.VALUES + action] / objective.grid);
            }
        }
        long[] best = new long[rows.length + 1];
        Arrays.fill(best, 1, best.length, Long.MIN_VALUE);
        int[] places = new int[rows.length];
        for (Tree.Axis axis : search.allAxes) {
            Arrays.setAll(places, i -> axis.place(rows[i]));
            Sweep sweep = new Sweep(axis.order().length);
            for (int first = 0; first < rewards.length; first++) {
                for (int second = 0; second < first; second++) {
                    search.checkCancelled();
                    sweep.raise(best, places, rewards[first], rewards[second]);
                }
            }
        }
        return best;
    }

    /** Raises each beginning's best gain to what these two actions reach along one axis. */
    private void raise(long[] best, int[] places, long[] first, long[] second) {
        Arrays.fill(values, 0);
        Arrays.fill(nodes, 0);
        long firstTotal = 0;
        long secondTotal = 0;
        for (int i = 0; i < places.length; i++) {
            firstTotal += first[i];
            secondTotal += second[i];
            add(places[i], first[i] - second[i]);
            best[i + 1] = Math.max(best[i + 1], Math.max(secondTotal + nodes[3 + 1], firstTotal - nodes[3 + 2]));
        }
    }

    /** Which child a node is, and which sum is larger, are coins' tosses. So masks take the place of branches. */
    private void add(int place, long value) {
        values[place] += value;
        long sum = 0;
        long largest = 0;
        long smallest = 0;
        for (int i = place & -BLOCK, end = i + BLOCK; i < end; i++) {
            sum += values[i];
            largest = larger(largest, sum);
            smallest = smaller(smallest, sum);
        }
        for (int node = leaves + place / BLOCK; node > 1; node >>= 1) {
            set(node, sum, largest, smallest);
            int sibling = 3 * (node ^ 1);
            long isRight = -(node & 1);
            long beforeOwn = nodes[sibling] & isRight;
            long beforeSibling = sum & ~isRight;
            largest = larger(beforeOwn + largest, beforeSibling + nodes[sibling + 1]);
            smallest = smaller(beforeOwn + smallest, beforeSibling + nodes[sibling + 2]);
            sum += nodes[sibling];
        }
        set(1, sum, largest, smallest);
    }

    private static long larger(long a, long b) {
        return a - ((a - b) & ((a - b) >> 63));
    }

    private static long smaller(long a, long b) {
        return b + ((a - b) & ((a - b) >> 63));
    }

    private void set(int node, long sum, long largest, long smallest) {
        nodes[3 * node] = sum;
        nodes[3 * node + 1] = largest;
        nodes[3 * node + 2] = smallest;
    }
}
