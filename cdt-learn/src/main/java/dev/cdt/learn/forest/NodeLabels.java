package dev.cdt.learn.forest;

/**
 * Labels a node's rows. In a regression forest a row's label is its deviation from the mean; in a causal forest, its
 * treatment deviation times its residual.
 *
 * <p>Each row is one long, so that a histogram costs one addition a row: from the top, its weighted label in fixed
 * point, 1 if its treatment is above the node's mean, and 1 for the row itself.
 */
final class NodeLabels {
    private final SplittingRows rows;

    /** In a regression forest 1, which stands in for the deviation of a treatment that is always 0. Otherwise 0. */
    private final double lift;

    /** The width of each of the two counts. */
    int countBits;

    private double meanY;
    private double meanZ;
    private double slope;

    /** The square of Cauchy and Schwarz's bound on any sum of labels, or 0 if they do not vary. */
    private double boundSquared;

    NodeLabels(SplittingRows rows, boolean causal) {
        this.rows = rows;
        lift = causal ? 0 : 1;
    }

    /** As {@link #label}, for a new tree. */
    boolean labelRoot(Node root) {
        countBits = Math.max(16, Integer.SIZE - Integer.numberOfLeadingZeros(root.to));
        return root.to > 1 && label(root);
    }

    /** Labels a node's rows afresh. False if they do not vary, and then its total is 0, too small to split. */
    boolean label(Node node) {
        node.total = 0;
        node.forget();
        regress(node.from, node.to);
        if (boundSquared > 0) {
            pack(node, (double) (1L << (63 - 2 * countBits)) / Math.sqrt(boundSquared));
        }
        return node.total != 0;
    }

    double labelSum(long sum) {
        return (double) (sum >> (2 * countBits));
    }

    int count(long sum) {
        return (int) sum & ((1 << countBits) - 1);
    }

    int countAbove(long sum) {
        return count(sum >> countBits);
    }

    private void regress(int from, int to) {
        int[] order = rows.order;
        double[] target = rows.target;
        double[] treatment = rows.treatment;
        double[] weights = rows.weights;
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
        meanY = wy / w;
        meanZ = wz / w;
        double szz = wzz - wz * meanZ + lift * w;
        double syz = wyz - wy * meanZ;
        slope = syz / szz;
        double residualSquares = wyy - wy * meanY - slope * syz;
        boundSquared = szz > 1e-12 * wzz && residualSquares > 1e-12 * wyy ? szz * residualSquares : 0;
    }

    private void pack(Node node, double scale) {
        int[] order = rows.order;
        double[] target = rows.target;
        double[] treatment = rows.treatment;
        double[] weights = rows.weights;
        long[] packed = rows.labels;
        int bits = countBits;
        long total = 0;
        double squares = 0;
        for (int i = node.from, to = node.to; i < to; i++) {
            int row = order[i];
            double deviation = treatment[row] - meanZ + lift;
            long isAbove = Double.doubleToRawLongBits(meanZ - treatment[row]) >>> 63;
            double label = scale * weights[row] * deviation * (target[row] - meanY - slope * deviation);
            packed[row] = ((long) label << (2 * bits)) + (isAbove << bits) + 1;
            total += packed[row];
            squares += label * label;
        }
        node.total = total;
        node.spread = squares / (node.to - node.from);
    }
}
