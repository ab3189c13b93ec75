package dev.cdt.learn.tree;

import dev.cdt.api.Workers;
import dev.cdt.api.rule.Condition;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;

/**
 * Grows least-squares regression trees with exact splits. Thresholds lie midway between neighbouring values, categories
 * are ordered by their means and split as sets, and missing values go to the better side (the heavier, if the node has
 * none). A grower reuses its memory from tree to tree, so each thread needs its own.
 */
public final class TreeGrower {
    /** A task searches so many of a node's cells, or more. The tasks do not depend on the threads, and so nor do ties. */
    private static final int CELLS_A_TASK = 100_000;

    private static final int MOST_TASKS = 4;

    private final RankedTable ranked;
    private final Workers workers;

    /** Each row's weight, then its weight times its centred target, side by side to share a cache line. */
    private final double[] masses;

    /** The tree's rows, in which each node owns a range: once in row order, and once in each column's order. */
    private final int[] rows;

    private final int[][] sorted;
    private final byte[] goesLeft;

    /** Room for each task to partition a column in. */
    private final int[][] spills;

    /** A grower for this table. The workers share out the columns of a large node. */
    public TreeGrower(RankedTable ranked, Workers workers) {
        int count = ranked.table.rowCount();
        this.ranked = ranked;
        this.workers = workers;
        masses = new double[2 * count];
        rows = new int[count];
        sorted =
                Arrays.stream(ranked.orders).map(order -> new int[order.length]).toArray(int[][]::new);
        goesLeft = new byte[count];
        spills = new int[tasks(count)][count];
    }

    /**
     * Grows one tree.
     *
     * @param weights one for each row, with at least one positive; 0 leaves a row out, as for a fold or a resample
     */
    public TreeNode grow(double[] target, double[] weights, TreeLimits limits) {
        int count = 0;
        double total = 0;
        double sum = 0;
        for (int row = 0; row < rows.length; row++) {
            goesLeft[row] = (byte) (weights[row] > 0 ? 1 : 0);
            rows[count] = row;
            count += goesLeft[row];
            total += weights[row];
            sum += weights[row] * target[row];
        }
        if (count == 0) {
            throw new IllegalArgumentException("No row has a positive weight.");
        }
        for (int row = 0; row < rows.length; row++) {
            masses[2 * row] = weights[row];
            masses[2 * row + 1] = weights[row] * (target[row] - sum / total);
        }
        forColumns(rows.length, (j, spill) -> keepMarked(ranked.orders[j], sorted[j]));
        return grow(target, limits, 0, count, 0);
    }

    private TreeNode grow(double[] target, TreeLimits limits, int from, int to, int depth) {
        TreeNode node = summarise(target, from, to);
        if (depth >= limits.maxDepth || to - from < limits.minSplit || node.risk() <= limits.minRisk) {
            return node;
        }
        int tasks = tasks(to - from);
        IntFunction<Optional<ExactSplitter.Split>> search =
                task -> new ExactSplitter(ranked.table, masses, rows, sorted, from, to, limits.minLeaf, node.risk())
                        .best(firstColumn(task, tasks), firstColumn(task + 1, tasks));
        workers.checkCancelled();
        Optional<Condition> split = (tasks == 1
                        ? search.apply(0)
                        : workers.map(tasks, search).stream()
                                .flatMap(Optional::stream)
                                .reduce(ExactSplitter.Split::or))
                .map(best -> best.condition().get());
        if (split.isEmpty()) {
            return node;
        }
        IntPredicate test = split.get().on(ranked.table);
        for (int i = from; i < to; i++) {
            goesLeft[rows[i]] = (byte) (test.test(rows[i]) ? 1 : 0);
        }
        int middle = partition(rows, from, to, spills[0]);
        if (depth + 1 < limits.maxDepth) {
            forColumns(to - from, (j, spill) -> partition(sorted[j], from, to, spill));
        }
        return node.withChildren(
                split.get(),
                grow(target, limits, from, middle, depth + 1),
                grow(target, limits, middle, to, depth + 1));
    }

    private int tasks(int count) {
        return (int)
                Math.max(1, Math.min(Math.min(MOST_TASKS, sorted.length), (long) count * sorted.length / CELLS_A_TASK));
    }

    private int firstColumn(int task, int tasks) {
        return (int) ((long) sorted.length * task / tasks);
    }

    private interface ColumnWork {
        void run(int column, int[] spill);
    }

    /** Works on so many rows of each ordered column. */
    private void forColumns(int count, ColumnWork work) {
        int tasks = tasks(count);
        IntConsumer some = task -> {
            for (int j = firstColumn(task, tasks); j < firstColumn(task + 1, tasks); j++) {
                if (sorted[j].length > 0) {
                    work.run(j, spills[task]);
                }
            }
        };
        if (tasks == 1) {
            some.accept(0);
        } else {
            workers.forEach(tasks, some);
        }
    }

    /** Sums deviations from the node's first value, so that equal targets have exactly no risk. */
    private TreeNode summarise(double[] target, int from, int to) {
        double origin = target[rows[from]];
        double total = 0;
        double sum = 0;
        double squares = 0;
        for (int i = from; i < to; i++) {
            double weight = masses[2 * rows[i]];
            double deviation = target[rows[i]] - origin;
            total += weight;
            sum += weight * deviation;
            squares += weight * deviation * deviation;
        }
        return new TreeNode(to - from, origin + sum / total, Math.max(0, squares - sum * sum / total));
    }

    private void keepMarked(int[] order, int[] kept) {
        int count = 0;
        for (int row : order) {
            kept[count] = row;
            count += goesLeft[row];
        }
    }

    /** A stable partition without branches. Returns where the right side starts. */
    private int partition(int[] order, int from, int to, int[] spill) {
        int left = from;
        for (int i = from; i < to; i++) {
            int row = order[i];
            order[left] = row;
            spill[i - left] = row;
            left += goesLeft[row];
        }
        System.arraycopy(spill, 0, order, left, to - left);
        return left;
    }
}
