package dev.cdt.engine.discovery;

import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * Tests a finished tree's splits where they stand, in some two-armed studies. A split stays if it passes in any of them,
 * or if one below it does. It follows a check that has already kept the level, and so need not keep that again.
 */
public final class Pruning {
    private final List<RowEffects> scores;
    private final List<Contrast> contrasts;
    private final double level;
    private final int minRows;
    private final boolean searched;

    /**
     * Prepares the tests.
     *
     * @param searched whether a split pays, as in {@link TreeCheck}, for the search of these studies' covariates and for
     *     its node's share of the rows
     */
    public Pruning(List<Scores> pairs, double level, int minRows, boolean searched) {
        this.scores = pairs.stream()
                .map(pair -> new RowEffects(
                        pair.study().covariates(), pair.effects(), pair.study().weights()))
                .toList();
        this.contrasts = pairs.stream().map(Contrast::ofEffects).toList();
        this.level = level / pairs.size();
        this.minRows = minRows;
        this.searched = searched;
    }

    public SplitTree prune(SplitTree tree) {
        return graft(SplitTree.LEAF, tree, Integer.MAX_VALUE);
    }

    /** The stock, with what passes of the tree under each of its leaves, as far as that leaves few enough. */
    public SplitTree graft(SplitTree stock, SplitTree tree, int mostLeaves) {
        return graft(
                stock,
                tree,
                mostLeaves,
                scores.stream().map(each -> Vectors.allRows(each.values.length)).toList());
    }

    private SplitTree graft(SplitTree stock, SplitTree tree, int mostLeaves, List<int[]> rows) {
        if (stock.isLeaf()) {
            SplitTree pruned = prune(tree, rows);
            return pruned.leafCount() <= mostLeaves ? pruned : stock;
        }
        List<Sides> sides = sides(stock.condition(), rows);
        SplitTree left = graft(stock.left(), tree, mostLeaves - stock.right().leafCount(), left(sides));
        return SplitTree.split(
                stock.condition(), left, graft(stock.right(), tree, mostLeaves - left.leafCount(), right(sides)));
    }

    private SplitTree prune(SplitTree tree, List<int[]> rows) {
        if (tree.isLeaf()) {
            return tree;
        }
        Condition condition = tree.condition();
        List<Sides> sides = sides(condition, rows);
        int onLeft = most(sides, each -> each.left().length);
        int onRight = most(sides, each -> each.right().length);
        if (Math.min(onLeft, onRight) < minRows) {
            return prune(onLeft > onRight ? tree.left() : tree.right(), rows);
        }
        SplitTree split =
                SplitTree.split(condition, prune(tree.left(), left(sides)), prune(tree.right(), right(sides)));
        // An exact tree uses up its depth, and an idle split can borrow the strength of one below it.
        if (searched && suffices(split.left(), SplitTree.split(condition, SplitTree.LEAF, split.right()), rows)) {
            return split.left();
        }
        if (searched && suffices(split.right(), SplitTree.split(condition, split.left(), SplitTree.LEAF), rows)) {
            return split.right();
        }
        return split.depth() > 1
                        || IntStream.range(0, rows.size())
                                .anyMatch(k -> passes(condition, k, rows.get(k), sides.get(k)))
                ? split
                : SplitTree.LEAF;
    }

    /** Whether a branch, given all of its parent's rows, leaves nothing for the rest of the parent's tree to find. */
    private boolean suffices(SplitTree branch, SplitTree rest, List<int[]> rows) {
        return !branch.isLeaf() && graft(branch, rest, Integer.MAX_VALUE, rows).leafCount() == branch.leafCount();
    }

    private boolean passes(Condition condition, int pair, int[] rows, Sides sides) {
        if (sides.smaller() < minRows) {
            return false;
        }
        double z = contrasts.get(pair).z(sides);
        if (!searched) {
            return SearchSize.logP(z) <= StrictMath.log(level);
        }
        Proposals.Proposal proposal = condition.operator() == Condition.Operator.AT_LEAST
                ? new Proposals.Proposal(condition.negate(), -z)
                : new Proposals.Proposal(condition, z);
        return SplitTest.of(proposal, false, scores.get(pair), contrasts.get(pair), rows, minRows)
                        .logP()
                <= StrictMath.log(level * rows.length / scores.get(pair).values.length);
    }

    private List<Sides> sides(Condition condition, List<int[]> rows) {
        return IntStream.range(0, rows.size())
                .mapToObj(k -> Sides.of(condition, scores.get(k).covariates, rows.get(k)))
                .toList();
    }

    private static int most(List<Sides> sides, ToIntFunction<Sides> count) {
        return sides.stream().mapToInt(count).max().orElse(0);
    }

    private static List<int[]> left(List<Sides> sides) {
        return sides.stream().map(Sides::left).toList();
    }

    private static List<int[]> right(List<Sides> sides) {
        return sides.stream().map(Sides::right).toList();
    }
}
