package dev.cdt.learn.forest;

/** Finds the best cut that a node allows among the histograms it is shown. Reusable. */
final class CutScan {
    /** Each child keeps this share of the node's rows or, in a causal forest, of its treatment sum of squares. */
    private static final double LEAST_SHARE = 0.05;

    /** A gain below this share of another is rounding. */
    private static final double NEGLIGIBLE = 1e-6;

    private final NodeLabels labels;
    private final boolean weighted;

    /** The limits of the other kind of forest are 0, so that both kinds run the same compiled code. */
    private final int largestLeftWhole;

    private final double leastShareOfRows;
    private final int fewestOfArm;

    private int rows;
    private int above;
    private int fewestRows;
    private double leastSquares;
    private double weight;
    private double meanLabel;

    /** In packed form: the mean row, and the counts below and above which no left side is allowed. */
    private long mean;

    private long least;
    private long most;

    /** The top bit of each count, which a subtraction sets if it falls below 0. None if the counts need it. */
    private long borrows;

    /** The gain of a cut by chance. */
    private double chance;

    /** (Left sum of centred labels)² / (left weight × right weight), which orders splits as the sum over both children does. */
    private double bestGain;

    /** The best cut's last bin on the left, the packed labels there, and whether those include bin 0. */
    int lastLeftBin;

    long left;
    boolean missingLeft;

    CutScan(NodeLabels labels, boolean causal, boolean weighted, int minLeaf) {
        this.labels = labels;
        this.weighted = weighted;
        largestLeftWhole = causal ? 0 : minLeaf;
        leastShareOfRows = causal ? 0 : LEAST_SHARE;
        fewestOfArm = causal ? minLeaf : 0;
    }

    /** Whether the rows whose packed labels add up to this are enough to split. */
    boolean isDivisible(long total) {
        int all = labels.count(total);
        int upper = labels.countAbove(total);
        return ((all - largestLeftWhole - 1) | (upper - 2 * fewestOfArm) | (all - upper - 2 * fewestOfArm)) >= 0;
    }

    void start(Node node, double nodeWeight) {
        rows = labels.count(node.total);
        above = labels.countAbove(node.total);
        fewestRows = 1 + (int) (leastShareOfRows * (rows - 0.5));
        leastSquares = LEAST_SHARE * above * (rows - above) / rows;
        weight = nodeWeight;
        meanLabel = labels.labelSum(node.total) / weight;
        chance = node.spread * rows / (weight * weight);
        bestGain = NEGLIGIBLE * chance;
        mean = node.total / rows;
        least = ((long) fewestOfArm << labels.countBits)
                + Math.max(fewestRows, Math.max(2L * fewestOfArm, (long) (4 * leastSquares)));
        most = node.total - least;
        long top = 1L << (labels.countBits - 1);
        borrows = rows < top ? top + (top << labels.countBits) : 0;
    }

    /** The best cut's difference in mean labels over its standard error, squared. */
    double squaredDeviate() {
        return bestGain / chance;
    }

    /**
     * Whether a histogram holds a better cut, with any missing values on the left or on the right.
     *
     * @param zero the cell of its bin 0
     */
    boolean improves(long[] cells, long[] weights, int zero, int bins) {
        double before = bestGain;
        boolean missing = cells[zero] != 0;
        if (missing) {
            scan(cells, weights, zero, 0, bins - 1);
        }
        scan(cells, weights, zero, 1, missing ? occupied(cells, zero, bins - 1, -1) : bins - 1);
        return bestGain > before;
    }

    /** The nearest bin with rows, up or down from this one. */
    static int occupied(long[] cells, int zero, int start, int step) {
        int bin = start;
        while (bin > 0 && cells[zero + bin] == 0) {
            bin += step;
        }
        return bin;
    }

    /**
     * Moves the bins {@code from..to} to the left side one by one. Without weights, a test in integers and with one
     * branch rules out nearly every cut. An overflow can only let a worse one through.
     */
    private void scan(long[] cells, long[] weights, int zero, int from, int to) {
        int labelShift = 2 * labels.countBits;
        long countMask = (1L << labels.countBits) - 1;
        long bar = (long) bestGain;
        long sum = 0;
        long weightSum = 0;
        for (int cell = zero + from, end = zero + to; cell < end; cell++) {
            sum += cells[cell];
            long count = sum & countMask;
            long centred = (sum - count * mean) >> labelShift;
            long better = bar * count * (rows - count) - centred * centred;
            if (weighted) {
                weightSum += weights[cell];
                better = -1;
            }
            long roomy = (((sum - least) | (most - sum)) & borrows) - 1;
            if ((better & roomy) < 0 && accepts(sum, (double) (weighted ? weightSum : count))) {
                lastLeftBin = cell - zero;
                missingLeft = from == 0;
                bar = (long) bestGain;
            }
        }
    }

    private boolean accepts(long sum, double leftWeight) {
        double centred = labels.labelSum(sum) - leftWeight * meanLabel;
        double balance = leftWeight * (weight - leftWeight);
        int count = labels.count(sum);
        int upper = labels.countAbove(sum);
        long shortfall = Double.doubleToRawLongBits(centred * centred - bestGain * balance);
        if ((shortfall | margin(count, upper) | margin(rows - count, above - upper)) < 0 || balance <= 0) {
            return false;
        }
        bestGain = (1 + NEGLIGIBLE) * centred * centred / balance;
        left = sum;
        return true;
    }

    /** Negative if a side is too small. A two-valued treatment's sum of squares is above × below / rows. */
    private long margin(int side, int sideAbove) {
        int below = side - sideAbove;
        long squares = Double.doubleToRawLongBits((double) sideAbove * below - leastSquares * side);
        return squares | (side - fewestRows) | (sideAbove - fewestOfArm) | (below - fewestOfArm);
    }
}
