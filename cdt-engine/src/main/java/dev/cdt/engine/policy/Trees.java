package dev.cdt.engine.policy;

import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Relates a policy's tree to the tree of effects that it grew from. */
final class Trees {
    private Trees() {}

    /** The covariates that a tree cuts on, from the root down. */
    static List<String> features(SplitTree tree) {
        return addedFeatures(SplitTree.LEAF, tree);
    }

    /** The covariates that a tree cuts on below its stock. */
    static List<String> addedFeatures(SplitTree stock, SplitTree tree) {
        if (tree.isLeaf()) {
            return List.of();
        }
        return Stream.of(
                        stock.isLeaf() ? List.of(tree.condition().feature()) : List.<String>of(),
                        addedFeatures(stock.isLeaf() ? stock : stock.left(), tree.left()),
                        addedFeatures(stock.isLeaf() ? stock : stock.right(), tree.right()))
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    /** The top of a tree that stands for the original's splits. Their thresholds may have moved, and some may be gone. */
    static SplitTree stock(SplitTree original, SplitTree tree) {
        if (original.isLeaf() || tree.isLeaf()) {
            return SplitTree.LEAF;
        }
        if (original.condition().feature().equals(tree.condition().feature())) {
            return SplitTree.split(
                    tree.condition(), stock(original.left(), tree.left()), stock(original.right(), tree.right()));
        }
        SplitTree left = stock(original.left(), tree);
        return left.isLeaf() ? stock(original.right(), tree) : left;
    }

    /** The top of a tree, down to wherever it first cuts on one of these covariates. */
    static SplitTree above(SplitTree tree, List<String> features) {
        return tree.isLeaf() || features.contains(tree.condition().feature())
                ? SplitTree.LEAF
                : SplitTree.split(tree.condition(), above(tree.left(), features), above(tree.right(), features));
    }

    /** A tree without those splits below its stock that leave the action as it is. The actions are its leaves'. */
    static SplitTree trim(SplitTree stock, SplitTree tree, int[] actions) {
        if (stock.isLeaf() && Arrays.stream(actions).distinct().count() == 1) {
            return stock;
        }
        int onLeft = tree.left().leafCount();
        return SplitTree.split(
                tree.condition(),
                trim(stock.isLeaf() ? stock : stock.left(), tree.left(), Arrays.copyOf(actions, onLeft)),
                trim(
                        stock.isLeaf() ? stock : stock.right(),
                        tree.right(),
                        Arrays.copyOfRange(actions, onLeft, actions.length)));
    }

    /** A tree with one of its leaves, counted from the left, cut in two. */
    static SplitTree cut(SplitTree tree, int leaf, Condition condition) {
        if (tree.isLeaf()) {
            return SplitTree.split(condition, tree, tree);
        }
        int onLeft = tree.left().leafCount();
        return leaf < onLeft
                ? SplitTree.split(tree.condition(), cut(tree.left(), leaf, condition), tree.right())
                : SplitTree.split(tree.condition(), tree.left(), cut(tree.right(), leaf - onLeft, condition));
    }
}
