package dev.cdt.learn.bart;

/**
 * The prior on an ensemble's shapes. A node at depth d splits with probability base (1 + d)^-power, on an axis and then
 * an open cut drawn uniformly. Trees with a leaf of fewer than {@code minLeaf} rows are excluded.
 */
public record TreePrior(int trees, double base, double power, int minLeaf) {
    static final int MAX_DEPTH = 30;

    /** By depth, the prior odds of a node with two leaves against a leaf, leaving out the choice of the cut. */
    double[] splitOdds() {
        double[] odds = new double[MAX_DEPTH + 1];
        for (int depth = 0; depth < MAX_DEPTH; depth++) {
            double childStops = 1 - splits(depth + 1);
            odds[depth] = splits(depth) * childStops * childStops / (1 - splits(depth));
        }
        return odds;
    }

    private double splits(int depth) {
        return base * StrictMath.pow(1 + depth, -power);
    }
}
