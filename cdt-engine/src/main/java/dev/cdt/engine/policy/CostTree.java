package dev.cdt.engine.policy;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import dev.cdt.learn.tree.RankedTable;
import dev.cdt.learn.tree.TreeGrower;
import dev.cdt.learn.tree.TreeLimits;
import dev.cdt.learn.tree.TreeNode;
import java.util.Arrays;

/** Finds what drives a cost: a regression tree, without the splits that chance could have made. */
final class CostTree {
    private static final int DEPTH = 6;

    /** A split's squared z must pass 2 ln of this times the number of columns, over its node's share of the rows. */
    private static final double SEARCH = 2000;

    private final Table table;

    /** Kish's factor, by which unequal weights raise the variance of a mean. */
    private final double designEffect;

    private CostTree(Table table, double designEffect) {
        this.table = table;
        this.designEffect = designEffect;
    }

    static SplitTree grow(Table table, double[] costs, double[] weights, int minRows, Workers workers) {
        double mean = Arrays.stream(weights).average().orElseThrow();
        double[] relative = Vectors.of(weights.length, row -> weights[row] / mean);
        TreeNode root = new TreeGrower(RankedTable.of(table, workers), workers)
                .grow(costs, relative, TreeLimits.of(DEPTH, 2 * minRows, minRows));
        return new CostTree(table, Vectors.dot(relative, relative) / relative.length).prune(root);
    }

    private SplitTree prune(TreeNode node) {
        if (node.isLeaf()) {
            return SplitTree.LEAF;
        }
        SplitTree split = SplitTree.split(node.condition(), prune(node.left()), prune(node.right()));
        return split.depth() > 1 || passes(node) ? split : SplitTree.LEAF;
    }

    /** Costs are skewed. The pooled variance is fooled by one dear row, and Welch's by a side of zeros, so the larger counts. */
    private boolean passes(TreeNode node) {
        double left = node.left().rows();
        double right = node.right().rows();
        double variance = designEffect
                * Math.max(
                        node.risk() / (left * right),
                        node.left().risk() / (left * left) + node.right().risk() / (right * right));
        double difference = node.left().mean() - node.right().mean();
        Column column = table.column(node.condition().feature());
        double bar = 2 * StrictMath.log(SEARCH * table.columns().size() * table.rowCount() / node.rows())
                + (column.isCategorical() ? column.levels().size() : 0);
        return difference * difference > bar * variance;
    }
}
