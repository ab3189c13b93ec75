package dev.cdt.learn.forest;

/**
 * Finds a node's split without sorting. Each feature's codes are spread over 63 bins across the range that the node's
 * ancestors leave it, with bin 0 for missing values; one long marks the occupied bins, so a small node costs only its
 * rows. In a large node the winning feature is then binned again around its cut, until the cut is exact or nearly so.
 */
final class HistogramSplitter {
    private static final int BINS = 63;
    private static final int FRACTION_BITS = 16;
    private static final int FEWEST_ROWS_TO_ZOOM = 128;

    /** A de Bruijn sequence: each shift of it starts with six bits of its own, which this table turns back into the shift. */
    private static final long SEQUENCE = 0x03f79d71b4cb0a89L;

    private static final byte[] SHIFTS = new byte[Long.SIZE];

    static {
        for (int shift = 0; shift < Long.SIZE; shift++) {
            SHIFTS[(int) ((SEQUENCE << shift) >>> 58)] = (byte) shift;
        }
    }

    private final NodeLabels labels;
    private final SplittingRows data;
    private final boolean weighted;
    private final long[] sums = new long[BINS + 1];
    private final double[] weights = new double[BINS + 1];

    private int[] order = new int[0];
    private int from;
    private int to;

    /** (Left label sum)² / (left weight × right weight), which orders splits as the sum over both children does. */
    private double bestGain;

    private int bestLow;
    private int bestSlope;
    private int lastLeftBin;
    private int firstRightBin;
    private int bestLeftRows;
    private boolean sawMissing;
    private boolean bestMissingLeft;

    /** The best split's feature, or -1 if there is none. */
    int feature;

    HistogramSplitter(NodeLabels labels, SplittingRows data, boolean weighted) {
        this.labels = labels;
        this.data = data;
        this.weighted = weighted;
    }

    /** Bins per code, in fixed point, for the codes {@code low..high}. */
    static int slope(int low, int high) {
        return (BINS << FRACTION_BITS) / Math.max(1, high - low + 1);
    }

    void start(int[] rowOrder, int first, int end) {
        order = rowOrder;
        from = first;
        to = end;
        bestGain = 0;
        feature = -1;
    }

    /** Tries a feature whose codes in this node are 0, if {@code mayBeMissing}, or lie in the slope's range. */
    void consider(int candidate, int low, int slope, boolean mayBeMissing) {
        char[] codes = data.column(candidate);
        long occupied = weighted || mayBeMissing ? fillWithCare(codes, low, slope) : fill(codes, low, slope);
        search(candidate, occupied, low, slope);
    }

    void refine() {
        for (int near = to - from; near >= FEWEST_ROWS_TO_ZOOM && lastLeftBin > 0; near /= BINS / 3) {
            int binWidth = (1 << FRACTION_BITS) / bestSlope;
            if (binWidth == 0) {
                return;
            }
            int low = Math.max(1, cut() - 3 * binWidth / 2 - 1);
            int slope = slope(low, cut() + 3 * binWidth / 2 + 2);
            double before = bestGain;
            search(feature, fillWithCare(data.column(feature), low, slope), low, slope);
            if (bestGain == before) {
                return;
            }
        }
    }

    /** The largest code that goes left: midway across the gap between the two sides, or 0 if only the missing do. */
    int cut() {
        return lastLeftBin == 0 ? 0 : (firstCode(lastLeftBin + 1) + firstCode(firstRightBin)) / 2 - 1;
    }

    /** Missing values go to the better side or, if the node has none, to the larger. */
    boolean missingGoLeft() {
        return sawMissing ? bestMissingLeft : 2 * bestLeftRows >= to - from;
    }

    private int firstCode(int bin) {
        return bestLow + (((bin - 1) << FRACTION_BITS) + bestSlope - 1) / bestSlope;
    }

    private long fill(char[] codes, int low, int slope) {
        long[] histogram = sums;
        long[] packed = labels.packed;
        int[] rows = order;
        int offset = (1 << FRACTION_BITS) - low * slope;
        long occupied = 0;
        for (int i = from, end = to; i < end; i++) {
            int bin = (codes[rows[i]] * slope + offset) >>> FRACTION_BITS;
            histogram[bin] += packed[i];
            occupied |= 1L << bin;
        }
        return occupied;
    }

    /** As {@link #fill}, but takes weights, missing values, and codes beyond the range, which join the end bins. */
    private long fillWithCare(char[] codes, int low, int slope) {
        long[] packed = labels.packed;
        int[] rows = order;
        long occupied = 0;
        for (int i = from, end = to; i < end; i++) {
            int code = codes[rows[i]];
            int unbounded = 1 + (int) (((long) (code - low) * slope) >> FRACTION_BITS);
            int bin = atLeast(1, -atLeast(-BINS, -unbounded)) & (-code >> 31);
            sums[bin] += packed[i];
            occupied |= 1L << bin;
            if (weighted) {
                weights[bin] += data.weights[rows[i]];
            }
        }
        return occupied;
    }

    /** The larger of two small numbers, with no branch to mispredict. */
    private static int atLeast(int bound, int value) {
        int excess = value - bound;
        return bound + (excess & ~(excess >> 31));
    }

    private void search(int candidate, long occupied, int low, int slope) {
        double before = bestGain;
        boolean missing = (occupied & 1) != 0;
        if (missing) {
            scan(occupied - 1, false);
        }
        double withMissingRight = bestGain;
        scan(occupied, true);
        if (bestGain > before) {
            feature = candidate;
            bestLow = low;
            bestSlope = slope;
            sawMissing = missing;
            bestMissingLeft = bestGain > withMissingRight;
        }
    }

    /** Java's own method branches until the optimising compiler replaces it, which a short run never sees. */
    private static int lowestBit(long bits) {
        return SHIFTS[(int) (((bits & -bits) * SEQUENCE) >>> 58)];
    }

    /** Moves the occupied bins to the left side one by one, and empties them on the last scan. */
    private void scan(long occupied, boolean last) {
        long[] histogram = sums;
        NodeLabels node = labels;
        double total = weighted ? node.weight : node.rows;
        double best = bestGain;
        double leftWeight = 0;
        long left = 0;
        for (long remaining = occupied; remaining != 0; ) {
            int bin = lowestBit(remaining);
            remaining &= remaining - 1;
            left += histogram[bin];
            leftWeight = weighted ? leftWeight + weights[bin] : node.count(left);
            if (last) {
                histogram[bin] = 0;
                if (weighted) {
                    weights[bin] = 0;
                }
            }
            double labelSum = node.labelSum(left);
            double balance = leftWeight * (total - leftWeight);
            if (remaining != 0 && labelSum * labelSum > best * balance && node.allows(left) && balance > 0) {
                best = labelSum * labelSum / balance;
                lastLeftBin = bin;
                firstRightBin = lowestBit(remaining);
                bestLeftRows = node.count(left);
            }
        }
        bestGain = best;
    }
}
