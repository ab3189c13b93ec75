package dev.cdt.engine.evidence;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A covariate cut into cells, without a look at any outcome: twentieths of its range with finer tails, or its commonest
 * categories and then the rest. The last cell holds the missing values. Cells are joined into at most nine groups, for
 * pairs of covariates.
 */
public final class Factor {
    static final int GROUPS = 9;
    private static final int MOST_CATEGORIES = 100;
    private static final int FEWEST_IN_CATEGORY = 10;
    private static final int FEWEST_IN_TAIL = 25;
    private static final double[] TAILS = {0.001, 0.005, 0.02};
    private static final double[] GROUP_EDGES = {0.15, 0.25, 0.35, 0.5, 0.65, 0.75, 0.85};

    private final Column column;
    final byte[] cells;
    final byte[] groups;

    /** By cell: its rows, its mean rank from 0 to 1, and its mean value. */
    final int[] sizes;

    final double[] ranks;
    final double[] means;

    final Parts parts;

    Factor(Column column) {
        this.column = column;
        cells = new byte[column.size()];
        int count = 1 + (column.isCategorical() ? byCategory() : byRank());
        sizes = new int[count];
        means = new double[count];
        for (int row = 0; row < cells.length; row++) {
            cells[row] = column.isMissing(row) ? (byte) (count - 1) : cells[row];
            sizes[cells[row]]++;
            means[cells[row]] += column.isMissing(row) ? 0 : (column.get(row) - means[cells[row]]) / sizes[cells[row]];
        }
        ranks = new double[count];
        double below = 0;
        for (int cell = 0; cell < count - 1; cell++) {
            ranks[cell] = (below + sizes[cell] / 2.0) / (cells.length - sizes[count - 1]);
            below += sizes[cell];
        }
        int[] groupOfCell = IntStream.range(0, count).map(this::groupOf).toArray();
        groups = new byte[cells.length];
        for (int row = 0; row < cells.length; row++) {
            groups[row] = (byte) groupOfCell[cells[row]];
        }
        parts = Parts.of(this);
    }

    public Column column() {
        return column;
    }

    public int cellOf(int row) {
        return cells[row];
    }

    /** The cells that hold values. The one for missing values has this number. */
    public int presentCells() {
        return sizes.length - 1;
    }

    /** The cells that have rows, that of the missing values included. */
    int heldCells() {
        return (int) Arrays.stream(sizes).filter(size -> size > 0).count();
    }

    /** The largest q (1 - q), where q is the share of the rows up to some cell. */
    double bestBalance() {
        double best = 0;
        double below = 0;
        for (int size : sizes) {
            below += (double) size / cells.length;
            best = Math.max(best, below * (1 - below));
        }
        return best;
    }

    /** About eighths of the range, or the eight commonest categories; then everything else. */
    int groupOf(int cell) {
        if (cell == presentCells()) {
            return GROUPS - 1;
        }
        return column.isCategorical()
                ? Math.min(cell, GROUPS - 1)
                : (int) Arrays.stream(GROUP_EDGES)
                        .filter(edge -> edge <= ranks[cell])
                        .count();
    }

    /** The rank in the middle of a group of numbers. */
    static double middleOf(int group) {
        return ((group == 0 ? 0 : GROUP_EDGES[group - 1]) + (group == GROUP_EDGES.length ? 1 : GROUP_EDGES[group])) / 2;
    }

    /** Equal values go where their middle rank does. */
    private int byRank() {
        RankedColumn ranked = RankedColumn.of(column);
        Column sorted = column.select(ranked.order);
        double[] edges = DoubleStream.concat(
                        IntStream.range(1, 20).mapToDouble(k -> k / 20.0),
                        Arrays.stream(TAILS)
                                .filter(tail -> tail * ranked.present >= FEWEST_IN_TAIL)
                                .flatMap(tail -> DoubleStream.of(tail, 1 - tail)))
                .sorted()
                .toArray();
        int cell = -1;
        int edge = 0;
        for (int from = 0, to = 0; from < ranked.present; from = to) {
            while (to < ranked.present && sorted.get(to) == sorted.get(from)) {
                to++;
            }
            int before = edge;
            while (edge < edges.length && (from + to) / 2.0 > edges[edge] * ranked.present) {
                edge++;
            }
            cell += edge > before || cell < 0 ? 1 : 0;
            for (int i = from; i < to; i++) {
                cells[ranked.order[i]] = (byte) cell;
            }
        }
        return cell + 1;
    }

    private int byCategory() {
        int[] counts = new int[column.levels().size()];
        int[] present = Vectors.rowsWhere(cells.length, row -> !column.isMissing(row));
        Arrays.stream(present).forEach(row -> counts[(int) column.get(row)]++);
        List<Integer> common = IntStream.range(0, counts.length)
                .filter(level -> counts[level] >= FEWEST_IN_CATEGORY)
                .boxed()
                .sorted(Comparator.comparingInt(level -> -counts[level]))
                .limit(MOST_CATEGORIES)
                .toList();
        int[] cellOfLevel = new int[counts.length];
        Arrays.fill(cellOfLevel, common.size());
        IntStream.range(0, common.size()).forEach(cell -> cellOfLevel[common.get(cell)] = cell);
        int count = 0;
        for (int row : present) {
            cells[row] = (byte) cellOfLevel[(int) column.get(row)];
            count = Math.max(count, cells[row] + 1);
        }
        return count;
    }
}
