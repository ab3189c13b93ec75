package dev.cdt.learn.rules;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Some rows in the order of an ordered feature. A cut is named by how many of the present values lie below it. */
public final class SortedRows {
    /** How far, as a share of the rows, a threshold is expected to lie from where the student put it. */
    private static final double PRIOR_WIDTH = 0.1;

    /** The present values in order, so that a pass over the cuts reads memory in order too. */
    private final Column sorted;

    public final int[] present;
    public final int[] missing;

    /** Takes each row once. */
    public SortedRows(Column column, int[] rows) {
        RankedColumn ranked = RankedColumn.of(column);
        byte[] wanted = new byte[column.size()];
        for (int row : rows) {
            wanted[row] = 1;
        }
        present = among(wanted, ranked.order, 0, ranked.present);
        missing = among(wanted, ranked.order, ranked.present, wanted.length);
        sorted = column.select(present);
    }

    private static int[] among(byte[] wanted, int[] order, int from, int to) {
        int[] kept = new int[to - from];
        int count = 0;
        for (int i = from; i < to; i++) {
            kept[count] = order[i];
            count += wanted[order[i]];
        }
        return Arrays.copyOf(kept, count);
    }

    public boolean canCut(int below) {
        return sorted.get(below - 1) < sorted.get(below);
    }

    public int cutOf(Condition condition) {
        int low = 0;
        for (int high = present.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (sorted.get(middle) < condition.threshold()) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** A "less than" condition, moved to a cut. */
    public Condition move(Condition condition, int below) {
        return Condition.lessThan(sorted.name(), Midpoint.of(sorted.get(below - 1), sorted.get(below)))
                .withMissing(condition.missing());
    }

    /**
     * The log posterior of each cut that leaves enough rows on both sides; minus infinity for the others. The prior is
     * normal about the condition's own cut, on the scale of ranks.
     */
    public double[] logPosterior(Condition condition, int minRows, IntToDoubleFunction logLikelihood) {
        int centre = cutOf(condition);
        double[] logs = Vectors.of(present.length, below -> Double.NEGATIVE_INFINITY);
        cuts(condition, minRows).forEach(below -> {
            double distance = (below - centre) / (PRIOR_WIDTH * present.length);
            logs[below] = logLikelihood.applyAsDouble(below) - distance * distance / 2;
        });
        return logs;
    }

    /** The cuts that leave enough rows on both sides, with the missing values on the condition's side. */
    public IntStream cuts(Condition condition, int minRows) {
        int extra = condition.missing() ? missing.length : 0;
        int rows = present.length + missing.length;
        return IntStream.range(1, present.length)
                .filter(below -> Math.min(below + extra, rows - below - extra) >= minRows && canCut(below));
    }

    /** For each cut, the sum of a quantity over the rows that the condition, moved there, sends left. */
    public double[] leftSums(Condition condition, IntToDoubleFunction quantity) {
        double[] sums = new double[present.length + 1];
        sums[0] = condition.missing()
                ? Arrays.stream(missing).mapToDouble(quantity).sum()
                : 0;
        for (int i = 0; i < present.length; i++) {
            sums[i + 1] = sums[i] + quantity.applyAsDouble(present[i]);
        }
        return sums;
    }
}
