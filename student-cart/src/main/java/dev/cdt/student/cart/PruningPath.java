package dev.cdt.student.cart;

import dev.cdt.learn.tree.TreeNode;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeSet;

/** Weakest-link pruning: for each split of a tree, the cost per split at which it is no longer worth keeping. */
final class PruningPath {
    /** Splits that go together, and the risk they remove. */
    private record Step(double gain, int splits) {
        double cost() {
            return gain / splits;
        }
    }

    private final TreeNode root;
    private final IdentityHashMap<TreeNode, Double> costs = new IdentityHashMap<>();

    PruningPath(TreeNode root) {
        this.root = root;
        steps(root);
    }

    TreeNode prune(double cp, double rootRisk) {
        return prune(root, cp, rootRisk);
    }

    /** In falling order, each cp above {@code leastCp} at which the best subtree changes, and then {@code leastCp}. */
    double[] breakpoints(double leastCp, double rootRisk) {
        TreeSet<Double> cps = new TreeSet<>(Set.of(leastCp));
        collect(root, Double.POSITIVE_INFINITY, rootRisk, cps);
        return cps.tailSet(leastCp, true).descendingSet().stream()
                .mapToDouble(cp -> cp)
                .toArray();
    }

    private void collect(TreeNode node, double ancestorsCp, double rootRisk, Set<Double> cps) {
        if (!node.isLeaf()) {
            double cp = Math.min(ancestorsCp, cost(node) / rootRisk);
            cps.add(cp);
            collect(node.left(), cp, rootRisk, cps);
            collect(node.right(), cp, rootRisk, cps);
        }
    }

    private TreeNode prune(TreeNode node, double cp, double rootRisk) {
        if (node.isLeaf() || cost(node) / rootRisk <= cp) {
            return node.asLeaf();
        }
        return node.withChildren(node.condition(), prune(node.left(), cp, rootRisk), prune(node.right(), cp, rootRisk));
    }

    private double cost(TreeNode node) {
        return Objects.requireNonNull(costs.get(node));
    }

    /** A branch's pruning steps, the costliest first. A split absorbs the steps below it that would outlast it. */
    private PriorityQueue<Step> steps(TreeNode node) {
        if (node.isLeaf()) {
            return new PriorityQueue<>(Comparator.comparingDouble(Step::cost).reversed());
        }
        PriorityQueue<Step> steps = steps(node.left());
        steps.addAll(steps(node.right()));
        Step own = new Step(node.risk() - node.left().risk() - node.right().risk(), 1);
        while (!steps.isEmpty() && steps.element().cost() > own.cost()) {
            Step below = steps.remove();
            own = new Step(own.gain() + below.gain(), own.splits() + below.splits());
        }
        costs.put(node, own.cost());
        steps.add(own);
        return steps;
    }
}
