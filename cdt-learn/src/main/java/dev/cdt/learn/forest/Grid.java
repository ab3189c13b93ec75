package dev.cdt.learn.forest;

import java.util.SplittableRandom;

/**
 * Spreads the codes {@code low..high} evenly over the bins from 1 up, with bin 0 for missing values. If there are bins
 * enough, each code gets its own. The edges start at random, so that a forest's cuts do not gather at a few values.
 *
 * @param slope bins per code, in fixed point
 * @param start the place of {@code low}, in bin 1 and in fixed point
 */
record Grid(int low, int high, int slope, int start) {
    static final int MOST_BINS = 1024;

    private static final int FRACTION_BITS = 20;
    private static final int ONE = 1 << FRACTION_BITS;

    static Grid over(int low, int high, int bins, SplittableRandom random) {
        int slope = Math.min(ONE, (bins - 2) * ONE / Math.max(1, high - low));
        return new Grid(low, high, slope, ONE + Subsample.below(random, ONE));
    }

    /** The bin of a code that is 0 or in the range. */
    int bin(int code) {
        return (((code - low) * slope + start) >> FRACTION_BITS) & (-code >> 31);
    }

    /** As {@link #bin}, but codes beyond the range join the end bins. There is no branch to mispredict. */
    int nearestBin(int code) {
        int above = code - low;
        int beyond = code - high;
        int inside = (above & ~(above >> 31)) - (beyond & ~(beyond >> 31));
        return ((inside * slope + start) >> FRACTION_BITS) & (-code >> 31);
    }

    /** The first code of the range that reaches a bin, or one more than the last if none does. */
    int firstCode(int bin) {
        return Math.max(low, Math.min(high + 1, low + (bin * ONE - start + slope - 1) / slope));
    }

    /** Whether so many rows, which span so many codes, would gain by a grid of their own with so many bins. */
    boolean isCoarse(int bins, int codes, int rows) {
        return slope < ONE && (codes * slope) >> FRACTION_BITS < Math.min(bins / 2 - 1, rows / 4);
    }

    int codesPerBin() {
        return (ONE + slope - 1) / slope;
    }
}
