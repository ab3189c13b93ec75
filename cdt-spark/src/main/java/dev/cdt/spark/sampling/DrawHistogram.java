package dev.cdt.spark.sampling;

import java.io.Serializable;
import java.util.Arrays;

/** Counts draws in bins that are each about 1% wider than the last, so that a small share is resolved as well as a large. */
final class DrawHistogram implements Serializable {
    private static final long serialVersionUID = 1;

    /** A bin is a double's exponent and the first six bits of its fraction. */
    private static final int SHIFT = 46;

    private static final long FIRST = Double.doubleToLongBits(0x1p-40) >>> SHIFT;

    private final long[] counts = new long[(int) ((Double.doubleToLongBits(1) >>> SHIFT) - FIRST)];

    void add(double draw) {
        counts[(int) Math.max(0, (Double.doubleToLongBits(draw) >>> SHIFT) - FIRST)]++;
    }

    void merge(DrawHistogram other) {
        Arrays.setAll(counts, bin -> counts[bin] + other.counts[bin]);
    }

    /** The highest edge of a bin that has at most this many draws below it. */
    double boundFor(long most) {
        long below = 0;
        for (int bin = 0; bin < counts.length; bin++) {
            below += counts[bin];
            if (below > most) {
                return bin == 0 ? 0 : Double.longBitsToDouble((FIRST + bin) << SHIFT);
            }
        }
        return 1;
    }
}
