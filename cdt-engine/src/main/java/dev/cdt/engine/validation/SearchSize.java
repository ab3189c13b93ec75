package dev.cdt.engine.validation;

import dev.cdt.api.data.Column;
import dev.cdt.engine.distributions.Normal;
import java.util.BitSet;

/** How many independent tests a search over one feature's splits is worth, for a deviate as large as z. */
final class SearchSize {
    private SearchSize() {}

    /** The logarithm of a two-sided p-value, before any correction. */
    static double logP(double z) {
        return StrictMath.log(2) + Normal.logTail(Math.abs(z));
    }

    /** Its logarithm, for any feature: adding it to {@link #logP} corrects for the search. */
    static double log(Column column, int[] rows, int minRows, double z) {
        return column.isCategorical() ? logSets(column, rows) : logThresholds(new SortedRows(column, rows), minRows, z);
    }

    /**
     * Along a feature, the deviates form an Ornstein-Uhlenbeck process in the time log(left / right) / 2. The chance that
     * it ever passes z is its first tail plus its rate of upcrossings, corrected for discrete steps (Siegmund 1988).
     */
    static double logThresholds(SortedRows sorted, int minRows, double z) {
        double size = Math.max(1.5, Math.abs(z));
        int present = sorted.present.length;
        double crossings = 0;
        double previous = Double.NaN;
        int first = Math.max(1, minRows - sorted.missing.length);
        for (int left = first; left <= present - first; left++) {
            if (sorted.canCut(left)) {
                double time = StrictMath.log(
                                (left + sorted.missing.length / 2.0) / (present - left + sorted.missing.length / 2.0))
                        / 2;
                double step = time - previous;
                crossings += Double.isNaN(step) ? 0 : step * overshoot(size * Math.sqrt(2 * step));
                previous = time;
            }
        }
        double tests = 1 + crossings * size * StrictMath.exp(Normal.logDensity(size) - Normal.logTail(size));
        // Missing values can join either side, or stand alone.
        return StrictMath.log(sorted.missing.length > 0 ? 2 * tests + 1 : tests);
    }

    /** Siegmund and Yakir's approximation to the function ν. */
    private static double overshoot(double x) {
        if (x < 1) {
            return StrictMath.exp(-0.583 * x);
        }
        double half = x / 2;
        return (Normal.cdf(half) - 0.5) / half / (half * Normal.cdf(half) + StrictMath.exp(Normal.logDensity(half)));
    }

    /** One test for each way to divide the categories in two. */
    private static double logSets(Column column, int[] rows) {
        BitSet present = new BitSet();
        for (int row : rows) {
            present.set(column.isMissing(row) ? 0 : 1 + (int) column.get(row));
        }
        int free = Math.max(1, present.cardinality() - 1);
        return free > 50 ? free * StrictMath.log(2) : StrictMath.log((double) (1L << free) - 1);
    }
}
