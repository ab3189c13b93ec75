package dev.cdt.learn.forest;

/**
 * A node's labels, and which splits it allows. In a regression forest a row's label is its deviation from the mean; in a
 * causal forest, its treatment deviation times its residual. Labels sum to zero.
 *
 * <p>Each row is one long, so that a histogram costs one addition a row: from the top, its weighted label in fixed
 * point, 1 if its treatment is above the node's mean, and 1 for the row itself.
 */
final class NodeLabels {
    /** Each child keeps this share of the node's rows or, in a causal forest, of its treatment sum of squares. */
    private static final double LEAST_SHARE = 0.05;

    private final boolean causal;
    private final int minLeaf;

    long[] packed = new long[0];
    int rows;
    double weight;

    private int countBits;
    private int above;
    private double leastSize;

    NodeLabels(boolean causal, int minLeaf) {
        this.causal = causal;
        this.minLeaf = minLeaf;
    }

    /** Labels the rows {@code order[from..to]} into {@code packed[from..to]}. False if the node cannot be split. */
    boolean label(SplittingRows data, int[] order, int from, int to) {
        rows = to - from;
        if (causal ? rows < 4 * minLeaf : rows <= minLeaf) {
            return false;
        }
        if (packed.length < to) {
            packed = new long[order.length];
        }
        countBits = Math.max(16, Integer.SIZE - Integer.numberOfLeadingZeros(rows));
        return causal ? labelResiduals(data, order, from, to) : labelDeviations(data, order, from, to);
    }

    double labelSum(long sum) {
        return (double) (sum >> (2 * countBits));
    }

    int count(long sum) {
        return (int) sum & ((1 << countBits) - 1);
    }

    /** Whether the rows whose packed values add up to this may be one side of a split. */
    boolean allows(long leftSum) {
        int left = count(leftSum);
        if (!causal) {
            return left >= leastSize && rows - left >= leastSize;
        }
        int leftAbove = count(leftSum >> countBits);
        return isLargeEnough(left, leftAbove) && isLargeEnough(rows - left, above - leftAbove);
    }

    /** A two-valued treatment's sum of squares is above × below / rows. */
    private boolean isLargeEnough(int side, int sideAbove) {
        int below = side - sideAbove;
        return sideAbove >= minLeaf && below >= minLeaf && (double) sideAbove * below >= leastSize * side;
    }

    private boolean labelDeviations(SplittingRows data, int[] order, int from, int to) {
        double[] target = data.target;
        double[] weights = data.weights;
        double w = 0;
        double wy = 0;
        double wyy = 0;
        for (int i = from; i < to; i++) {
            double rowWeight = weights[order[i]];
            double y = target[order[i]];
            w += rowWeight;
            wy += rowWeight * y;
            wyy += rowWeight * y * y;
        }
        double mean = wy / w;
        double syy = wyy - wy * mean;
        if (syy <= 1e-12 * wyy) {
            return false;
        }
        double scale = fixedPoint(w * syy);
        int shift = 2 * countBits;
        for (int i = from; i < to; i++) {
            packed[i] = ((long) (scale * weights[order[i]] * (target[order[i]] - mean)) << shift) + 1;
        }
        weight = w;
        leastSize = Math.max(1, LEAST_SHARE * rows);
        return true;
    }

    private boolean labelResiduals(SplittingRows data, int[] order, int from, int to) {
        double[] target = data.target;
        double[] treatment = data.treatment;
        double[] weights = data.weights;
        double w = 0;
        double wy = 0;
        double wz = 0;
        double wyy = 0;
        double wyz = 0;
        double wzz = 0;
        for (int i = from; i < to; i++) {
            int row = order[i];
            double y = weights[row] * target[row];
            double z = weights[row] * treatment[row];
            w += weights[row];
            wy += y;
            wz += z;
            wyy += y * target[row];
            wyz += y * treatment[row];
            wzz += z * treatment[row];
        }
        double meanY = wy / w;
        double meanZ = wz / w;
        double szz = wzz - wz * meanZ;
        double syz = wyz - wy * meanZ;
        double slope = syz / szz;
        double residualSquares = wyy - wy * meanY - slope * syz;
        if (szz <= 1e-12 * wzz || residualSquares <= 1e-12 * wyy) {
            return false;
        }
        double scale = fixedPoint(szz * residualSquares);
        int bits = countBits;
        long aboveCount = 0;
        for (int i = from; i < to; i++) {
            int row = order[i];
            double deviation = treatment[row] - meanZ;
            long isAbove = Double.doubleToRawLongBits(meanZ - treatment[row]) >>> 63;
            double label = weights[row] * deviation * (target[row] - meanY - slope * deviation);
            packed[i] = ((long) (scale * label) << (2 * bits)) + (isAbove << bits) + 1;
            aboveCount += isAbove;
        }
        weight = w;
        above = (int) aboveCount;
        leastSize = LEAST_SHARE * above * (rows - above) / rows;
        return above >= 2 * minLeaf && rows - above >= 2 * minLeaf;
    }

    /** The scale at which no sum of labels overflows, given the square of Cauchy and Schwarz's bound on such sums. */
    private double fixedPoint(double boundSquared) {
        return (double) (1L << (63 - 2 * countBits)) / Math.sqrt(boundSquared);
    }
}
