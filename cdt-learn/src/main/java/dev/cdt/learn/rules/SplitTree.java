package dev.cdt.learn.rules;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A partition as a binary tree of conditions. Rows that meet a node's condition go left. Immutable. */
public final class SplitTree {
    public static final SplitTree LEAF = new SplitTree(null);

    private record Branches(Condition condition, SplitTree left, SplitTree right) {}

    private final @Nullable Branches branches;

    private SplitTree(@Nullable Branches branches) {
        this.branches = branches;
    }

    public static SplitTree split(Condition condition, SplitTree left, SplitTree right) {
        return new SplitTree(new Branches(condition, left, right));
    }

    /** The inverse of {@link #toRules()}. For a student's own rules, see {@link TreeRecovery}. */
    public static SplitTree of(RuleSet partition) {
        return of(partition.rules(), 0);
    }

    private static SplitTree of(List<Rule> leaves, int depth) {
        if (leaves.size() == 1) {
            return LEAF;
        }
        Condition condition = leaves.get(0).conditions().get(depth);
        int left = (int) leaves.stream()
                .filter(leaf -> leaf.conditions().get(depth).equals(condition))
                .count();
        return split(
                condition, of(leaves.subList(0, left), depth + 1), of(leaves.subList(left, leaves.size()), depth + 1));
    }

    public boolean isLeaf() {
        return branches == null;
    }

    public Condition condition() {
        return Objects.requireNonNull(branches).condition();
    }

    public SplitTree left() {
        return Objects.requireNonNull(branches).left();
    }

    public SplitTree right() {
        return Objects.requireNonNull(branches).right();
    }

    public int leafCount() {
        return isLeaf() ? 1 : left().leafCount() + right().leafCount();
    }

    public int depth() {
        return isLeaf() ? 0 : 1 + Math.max(left().depth(), right().depth());
    }

    /** The leaves from left to right, each with its conditions from the root down. */
    public RuleSet toRules() {
        List<Rule> rules = new ArrayList<>();
        collect(Rule.of(), rules);
        return RuleSet.partition(rules);
    }

    /** Those of the given rows that reach each leaf, from left to right. */
    public List<int[]> route(Table table, int[] rows) {
        if (isLeaf()) {
            return List.of(rows);
        }
        Sides sides = Sides.of(condition(), table, rows);
        List<int[]> leaves = new ArrayList<>(left().route(table, sides.left()));
        leaves.addAll(right().route(table, sides.right()));
        return leaves;
    }

    /** For each of the table's rows, the leaf that it reaches if it is among the given ones, and else 0. */
    public int[] leafOfRow(Table table, int[] rows) {
        int[] leafOfRow = new int[table.rowCount()];
        List<int[]> leaves = route(table, rows);
        IntStream.range(0, leaves.size())
                .forEach(leaf -> Arrays.stream(leaves.get(leaf)).forEach(row -> leafOfRow[row] = leaf));
        return leafOfRow;
    }

    /**
     * For each of the table's rows that is among {@code rows}, a value from the leaf that it would reach; 0 for the others.
     *
     * @param fit gives a leaf's value of any row, from those of {@code own} that reach the leaf
     */
    public double[] valuesOf(Table table, int[] rows, int[] own, Function<int[], IntToDoubleFunction> fit) {
        List<int[]> fitted = route(table, own);
        List<int[]> reached = route(table, rows);
        double[] values = new double[table.rowCount()];
        for (int leaf = 0; leaf < fitted.size(); leaf++) {
            IntToDoubleFunction value = fit.apply(fitted.get(leaf));
            for (int row : reached.get(leaf)) {
                values[row] = value.applyAsDouble(row);
            }
        }
        return values;
    }

    private void collect(Rule path, List<Rule> rules) {
        if (isLeaf()) {
            rules.add(path);
        } else {
            left().collect(path.and(condition()), rules);
            right().collect(path.and(condition().negate()), rules);
        }
    }
}
