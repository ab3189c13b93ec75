package dev.cdt.sim.baseline;

/** Each arm's count, sum and sum of squares in a node. */
final class ArmMoments {
    private final int[] counts = new int[2];
    private final double[] sums = new double[2];
    private final double[] squares = new double[2];

    /** Adds a row, or with a sign of -1 takes it away. */
    void add(int arm, double outcome, int sign) {
        counts[arm] += sign;
        sums[arm] += sign * outcome;
        squares[arm] += sign * outcome * outcome;
    }

    int rows() {
        return counts[0] + counts[1];
    }

    int fewest() {
        return Math.min(counts[0], counts[1]);
    }

    double effect() {
        return sums[1] / counts[1] - sums[0] / counts[0];
    }

    /**
     * Athey and Imbens's honest criterion for each row of a leaf: the squared effect, less its variance once for these
     * rows and once more for the estimation sample.
     *
     * @param ratio the rows in this sample over those in the estimation sample
     */
    double worth(double ratio) {
        return effect() * effect() - (1 + ratio) * (varianceOfMean(0) + varianceOfMean(1));
    }

    /** The divisor is n, not n - 1: pruned trees then come closer in size to those of the R package causalTree. */
    private double varianceOfMean(int arm) {
        return (squares[arm] - sums[arm] * sums[arm] / counts[arm]) / counts[arm] / counts[arm];
    }
}
