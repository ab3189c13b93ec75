package dev.cdt.learn.tree;

/** When a regression tree stops growing. Sizes count rows, whatever their weights. Immutable. */
public final class TreeLimits {
    final int maxDepth;
    final int minSplit;
    final int minLeaf;
    final double minRisk;

    private TreeLimits(int maxDepth, int minSplit, int minLeaf, double minRisk) {
        this.maxDepth = maxDepth;
        this.minSplit = minSplit;
        this.minLeaf = minLeaf;
        this.minRisk = minRisk;
    }

    /**
     * Limits on depth and size.
     *
     * @param maxDepth the most conditions on a path
     * @param minSplit the fewest rows in a node that may be split
     * @param minLeaf the fewest rows on either side of a split, at least 1
     */
    public static TreeLimits of(int maxDepth, int minSplit, int minLeaf) {
        return new TreeLimits(maxDepth, minSplit, Math.max(1, minLeaf), 0);
    }

    /** These limits, also leaving whole any node whose {@link TreeNode#risk()} is at most this. */
    public TreeLimits withMinRisk(double risk) {
        return new TreeLimits(maxDepth, minSplit, minLeaf, risk);
    }
}
