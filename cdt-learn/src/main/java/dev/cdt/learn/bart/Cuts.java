package dev.cdt.learn.bart;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The places where trees may split. Each holds the rows below it as a bit set, so a split is a bitwise and. */
final class Cuts {
    private static final int MOST_PER_COLUMN = 1023;
    private static final int FEWEST_PER_COLUMN = 31;
    private static final long BUDGET_IN_BITS = 1L << 30;

    /** A column that varies: its place among the covariates, and its thresholds in increasing order. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Axis(int source, double[] thresholds, long[][] rowsBelow) {
        static Axis of(int source, double[] values, int most) {
            double[] thresholds = Cuts.thresholds(values, most);
            return new Axis(source, thresholds, Cuts.rowsBelow(values, thresholds));
        }
    }

    private final int rows;
    private final Axis[] axes;

    private Cuts(int rows, Axis[] axes) {
        this.rows = rows;
        this.axes = axes;
    }

    /** Cuts between distinct values; at evenly spaced ranks where there are too many. Constant columns get none. */
    static Cuts of(Table covariates, Workers workers) {
        List<Column> columns = covariates.columns();
        long cells = Math.max(1, (long) covariates.rowCount() * columns.size());
        int most = (int) Math.max(FEWEST_PER_COLUMN, Math.min(MOST_PER_COLUMN, BUDGET_IN_BITS / cells));
        return new Cuts(
                covariates.rowCount(),
                workers.map(columns.size(), j -> Axis.of(j, columns.get(j).toArray(), most)).stream()
                        .filter(axis -> axis.thresholds.length > 0)
                        .toArray(Axis[]::new));
    }

    /** These cuts and those of further columns, which can split training rows only. */
    Cuts and(Cuts more) {
        return new Cuts(
                rows, Stream.concat(Stream.of(axes), Stream.of(more.axes)).toArray(Axis[]::new));
    }

    int rowCount() {
        return rows;
    }

    int axisCount() {
        return axes.length;
    }

    int count(int axis) {
        return axes[axis].thresholds.length;
    }

    /** The axis's index among the covariates. */
    int column(int axis) {
        return axes[axis].source;
    }

    double threshold(int axis, int cut) {
        return axes[axis].thresholds[cut];
    }

    /** The rows at or below a threshold. Not a copy. */
    long[] below(int axis, int cut) {
        return axes[axis].rowsBelow[cut];
    }

    static int words(int rows) {
        return (rows + Long.SIZE - 1) / Long.SIZE;
    }

    private static double[] thresholds(double[] values, int most) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int[] steps = IntStream.range(1, sorted.length)
                .filter(rank -> sorted[rank - 1] < sorted[rank])
                .toArray();
        double[] thresholds = new double[Math.min(most, steps.length)];
        for (int cut = 0; cut < thresholds.length; cut++) {
            int rank = steps[(int) ((2L * cut + 1) * steps.length / (2L * thresholds.length))];
            double middle = sorted[rank - 1] / 2 + sorted[rank] / 2;
            // Between neighbouring doubles the middle may round up. Adding zero turns -0.0 into 0.0.
            thresholds[cut] = (middle < sorted[rank] ? middle : sorted[rank - 1]) + 0.0;
        }
        return thresholds;
    }

    private static long[][] rowsBelow(double[] values, double[] thresholds) {
        long[][] below = new long[thresholds.length][words(values.length)];
        for (int row = 0; row < values.length; row++) {
            int found = Arrays.binarySearch(thresholds, values[row] + 0.0);
            int first = found >= 0 ? found : -found - 1;
            if (first < thresholds.length) {
                below[first][row / Long.SIZE] |= 1L << (row % Long.SIZE);
            }
        }
        for (int cut = 1; cut < below.length; cut++) {
            for (int word = 0; word < below[cut].length; word++) {
                below[cut][word] |= below[cut - 1][word];
            }
        }
        return below;
    }
}
