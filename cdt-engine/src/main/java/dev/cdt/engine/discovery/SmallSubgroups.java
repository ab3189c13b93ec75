package dev.cdt.engine.discovery;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.learn.rules.SplitTree;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Merges each subgroup that has too few held-out rows into its sibling. It sees counts, never outcomes. */
public final class SmallSubgroups {
    private static final Comparator<ArmCounts> FEWEST = Comparator.comparingLong(ArmCounts::fewest);

    private SmallSubgroups() {}

    /** A subgroup stays if some arm has enough rows in it. Each counter gives one arm's counts in the leaves of a tree. */
    public static RuleSet forSomeArm(
            RuleSet rules, List<Function<SplitTree, List<ArmCounts>>> arms, Consumer<String> warn) {
        return merge(rules, tree -> among(arms, tree, BinaryOperator.maxBy(FEWEST)), warn);
    }

    /** A subgroup stays only if every arm has, as a choice among them needs. */
    public static RuleSet forEveryArm(
            RuleSet rules, List<Function<SplitTree, List<ArmCounts>>> arms, Consumer<String> warn) {
        return merge(rules, tree -> among(arms, tree, BinaryOperator.minBy(FEWEST)), warn);
    }

    private static List<ArmCounts> among(
            List<Function<SplitTree, List<ArmCounts>>> arms, SplitTree tree, BinaryOperator<ArmCounts> pick) {
        return arms.stream()
                .map(counter -> counter.apply(tree))
                .reduce((a, b) -> IntStream.range(0, a.size())
                        .mapToObj(leaf -> pick.apply(a.get(leaf), b.get(leaf)))
                        .toList())
                .orElseThrow();
    }

    /** Merges the emptiest leaf, again and again. Where its sibling is a whole branch, its rows go down that branch. */
    private static RuleSet merge(RuleSet rules, Function<SplitTree, List<ArmCounts>> counter, Consumer<String> warn) {
        if (!rules.isPartition()) {
            return rules;
        }
        SplitTree tree = SplitTree.of(rules);
        while (!tree.isLeaf()) {
            List<ArmCounts> counts = counter.apply(tree);
            ArmCounts emptiest =
                    Collections.min(counts, FEWEST.thenComparingLong(leaf -> leaf.treated() + leaf.control()));
            if (emptiest.allowsEstimate()) {
                break;
            }
            tree = without(tree, counts.indexOf(emptiest));
        }
        int merged = rules.rules().size() - tree.leafCount();
        if (merged > 0) {
            warn.accept(
                    "Merged " + Words.count(merged, "subgroup") + " into a sibling, for having fewer than two held-out"
                            + " rows (or clusters) in an arm. A larger --holdout would keep more.");
        }
        return tree.toRules();
    }

    private static SplitTree without(SplitTree tree, int leaf) {
        int leftLeaves = tree.left().leafCount();
        if (leaf < leftLeaves) {
            return tree.left().isLeaf()
                    ? tree.right()
                    : SplitTree.split(tree.condition(), without(tree.left(), leaf), tree.right());
        }
        return tree.right().isLeaf()
                ? tree.left()
                : SplitTree.split(tree.condition(), tree.left(), without(tree.right(), leaf - leftLeaves));
    }
}
