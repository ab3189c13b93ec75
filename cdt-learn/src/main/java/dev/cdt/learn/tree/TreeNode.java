package dev.cdt.learn.tree;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A node of a regression tree, with all below it. Immutable. */
public final class TreeNode {
    private record Branches(Condition condition, TreeNode left, TreeNode right) {}

    private final int rows;
    private final double mean;
    private final double risk;
    private final @Nullable Branches branches;

    TreeNode(int rows, double mean, double risk) {
        this(rows, mean, risk, null);
    }

    private TreeNode(int rows, double mean, double risk, @Nullable Branches branches) {
        this.rows = rows;
        this.mean = mean;
        this.risk = risk;
        this.branches = branches;
    }

    /** This node with these children in place of any it has. Rows that meet the condition go left. */
    public TreeNode withChildren(Condition condition, TreeNode left, TreeNode right) {
        return new TreeNode(rows, mean, risk, new Branches(condition, left, right));
    }

    /** This node without its children. */
    public TreeNode asLeaf() {
        return new TreeNode(rows, mean, risk, null);
    }

    public int rows() {
        return rows;
    }

    /** The weighted mean of the target. */
    public double mean() {
        return mean;
    }

    /** The weighted sum of squares about the mean. */
    public double risk() {
        return risk;
    }

    public boolean isLeaf() {
        return branches == null;
    }

    /** What sends a row left. Like {@link #left()} and {@link #right()}, it fails on a leaf. */
    public Condition condition() {
        return branches().condition();
    }

    public TreeNode left() {
        return branches().left();
    }

    public TreeNode right() {
        return branches().right();
    }

    /** Each leaf's conditions from the root down, from left to right. */
    public List<Rule> leafRules() {
        return splits().toRules().rules();
    }

    /** Sends some of a table's rows down the tree, and shows each leaf, from left to right, those that reach it. */
    public void route(Table table, int[] arriving, BiConsumer<TreeNode, int[]> atLeaf) {
        if (isLeaf()) {
            atLeaf.accept(this, arriving);
            return;
        }
        Sides sides = Sides.of(condition(), table, arriving);
        left().route(table, sides.left(), atLeaf);
        right().route(table, sides.right(), atLeaf);
    }

    private SplitTree splits() {
        return isLeaf() ? SplitTree.LEAF : SplitTree.split(condition(), left().splits(), right().splits());
    }

    private Branches branches() {
        if (branches == null) {
            throw new IllegalStateException("A leaf has no split.");
        }
        return branches;
    }
}
