package dev.cdt.engine.discovery;

import dev.cdt.api.data.Column;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.learn.rules.SortedRows;
import java.util.BitSet;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;

/** How many independent tests a search over one feature's splits is worth. Adding its logarithm to a log p corrects it. */
final class SearchSize {
    private SearchSize() {}

    /** The logarithm of a two-sided p-value, before any correction. */
    static double logP(double z) {
        return StrictMath.log(2) + Normal.logTail(Math.abs(z));
    }

    /**
     * Along a feature, the deviates form an Ornstein-Uhlenbeck process in the time log(left / right) / 2. The chance that
     * it ever passes z is its first tail plus its rate of upcrossings, corrected for discrete steps (Siegmund 1988).
     *
     * <p>Most of that time passes near the ends, where sides are tiny and little can be found. So the level is shared
     * out in favour of balanced cuts, and the size depends on where the cut is.
     *
     * @param cut the cut that was tested, or 0 for one that is given an even share
     */
    static double logThresholds(SortedRows sorted, int minRows, double z, int cut) {
        double size = Math.max(1.5, Math.abs(z));
        double rate = size * StrictMath.exp(Normal.logDensity(size) - Normal.logTail(size));
        int first = Math.max(1, minRows - sorted.missing.length);
        double tests = 0;
        double previous = Double.NaN;
        double own = cut > 0 ? favour(leftShare(sorted, cut)) : 0;
        for (int below = first; below <= sorted.present.length - first; below++) {
            if (sorted.canCut(below)) {
                double share = leftShare(sorted, below);
                double time = StrictMath.log(share / (1 - share)) / 2;
                double step = time - previous;
                double added = Double.isNaN(step) ? 1 : rate * step * overshoot(size * Math.sqrt(2 * step));
                tests += cut > 0 ? added * favour(share) / own : added;
                previous = time;
            }
        }
        // Missing values can join either side, or stand alone.
        return StrictMath.log(Math.max(1, tests) * (sorted.missing.length > 0 ? 3 : 1));
    }

    /** Orders tests by a log p-value cut to float precision, so that a rule and its complement tie despite rounding. */
    static <T> Comparator<T> strongestFirst(ToDoubleFunction<T> logP) {
        return Comparator.comparingDouble(test -> (float) logP.applyAsDouble(test));
    }

    /** One test for each way to divide the categories in two. */
    static double logSets(Column column, int[] rows) {
        BitSet present = new BitSet();
        for (int row : rows) {
            present.set(column.isMissing(row) ? 0 : 1 + (int) column.get(row));
        }
        int free = Math.max(1, present.cardinality() - 1);
        return free > 50 ? free * StrictMath.log(2) : StrictMath.log((double) (1L << free) - 1);
    }

    private static double leftShare(SortedRows sorted, int below) {
        return (below + sorted.missing.length / 2.0) / (sorted.present.length + sorted.missing.length);
    }

    private static double favour(double share) {
        return share * share * (1 - share) * (1 - share);
    }

    /** Siegmund and Yakir's approximation to the function ν. */
    private static double overshoot(double x) {
        if (x < 1) {
            return StrictMath.exp(-0.583 * x);
        }
        double half = x / 2;
        double below = half > 9 ? 1 : Normal.cdf(half);
        return (below - 0.5) / half / (half * below + StrictMath.exp(Normal.logDensity(half)));
    }
}
