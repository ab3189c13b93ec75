package dev.cdt.sim.baseline;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import java.util.List;
import java.util.stream.Stream;

/**
 * A node of a causal tree.
 *
 * @param worth the honest criterion, summed over the node's rows, if it were a leaf
 * @param children none, or the side below the threshold and then the other
 */
record CausalNode(double effect, double worth, int feature, double threshold, List<CausalNode> children) {
    boolean isLeaf() {
        return children.isEmpty();
    }

    CausalNode asLeaf() {
        return new CausalNode(effect, worth, feature, threshold, List.of());
    }

    /** The subtree with the most worth, when each leaf costs {@code price}. */
    CausalNode pruned(double price) {
        CausalNode kept = new CausalNode(
                effect,
                worth,
                feature,
                threshold,
                children.stream().map(child -> child.pruned(price)).toList());
        return kept.isLeaf() || kept.gainPerSplit() <= price ? asLeaf() : kept;
    }

    /** The least price at which some split would go; infinite for a leaf. */
    double weakestLink() {
        return isLeaf()
                ? Double.POSITIVE_INFINITY
                : Math.min(
                        gainPerSplit(),
                        Math.min(children.get(0).weakestLink(), children.get(1).weakestLink()));
    }

    List<Rule> rules(Rule path, List<String> names) {
        if (isLeaf()) {
            return List.of(path);
        }
        Condition below = Condition.lessThan(names.get(feature), threshold);
        return Stream.concat(
                        children.get(0).rules(path.and(below), names).stream(),
                        children.get(1).rules(path.and(below.negate()), names).stream())
                .toList();
    }

    /** The node that a row reaches in at most so many steps. */
    CausalNode reach(double[][] x, int row, int steps) {
        return isLeaf() || steps == 0
                ? this
                : children.get(x[feature][row] < threshold ? 0 : 1).reach(x, row, steps - 1);
    }

    private double gainPerSplit() {
        return (leaves().mapToDouble(CausalNode::worth).sum() - worth) / (leaves().count() - 1);
    }

    private Stream<CausalNode> leaves() {
        return isLeaf() ? Stream.of(this) : children.stream().flatMap(CausalNode::leaves);
    }
}
