package dev.cdt.learn.tree;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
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
        List<Rule> rules = new ArrayList<>();
        collect(Rule.of(), rules);
        return rules;
    }

    /** Sends some of a table's rows down the tree, and shows each leaf, from left to right, those that reach it. */
    public void route(Table table, int[] arriving, BiConsumer<TreeNode, int[]> atLeaf) {
        if (isLeaf()) {
            atLeaf.accept(this, arriving);
            return;
        }
        IntPredicate goesLeft = condition().on(table);
        int[] left = new int[arriving.length];
        int[] right = new int[arriving.length];
        int leftCount = 0;
        for (int i = 0; i < arriving.length; i++) {
            left[leftCount] = arriving[i];
            right[i - leftCount] = arriving[i];
            leftCount += goesLeft.test(arriving[i]) ? 1 : 0;
        }
        left().route(table, Arrays.copyOf(left, leftCount), atLeaf);
        right().route(table, Arrays.copyOf(right, arriving.length - leftCount), atLeaf);
    }

    private void collect(Rule path, List<Rule> rules) {
        if (isLeaf()) {
            rules.add(path);
        } else {
            left().collect(path.and(condition()), rules);
            right().collect(path.and(condition().negate()), rules);
        }
    }

    private Branches branches() {
        if (branches == null) {
            throw new IllegalStateException("A leaf has no split.");
        }
        return branches;
    }
}
