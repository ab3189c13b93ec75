package dev.cdt.learn.bart;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * One Metropolis-Hastings step on a tree's shape with its leaf values integrated out, then a draw of those values
 * (Chipman, George and McCulloch 1998, 2010). New splits are proposed from their prior, which cancels in the ratios.
 */
final class TreeSampler {
    /** The chance of proposing to grow, and equally to prune, a tree that is more than its root. */
    private static final double GROW = 0.35;

    /** A nudge moves a cut by at most this fraction of its axis. */
    private static final double NUDGE = 0.03;

    private final Cuts cuts;
    private final Residuals residuals;
    private final SplittableRandom random;
    private final double[] splitOdds;
    private final int minLeaf;
    private final Deque<Node> spare = new ArrayDeque<>();

    /** The children of the split being proposed. */
    private Node below;

    private Node above;
    private double leafVariance;

    /** Each axis, as often as the prior favours it. */
    private int[] urn;

    TreeSampler(Cuts cuts, TreePrior prior, Residuals residuals, SplittableRandom random) {
        this.cuts = cuts;
        this.residuals = residuals;
        this.random = random;
        splitOdds = prior.splitOdds();
        minLeaf = prior.minLeaf();
        urn = IntStream.range(0, cuts.axisCount()).toArray();
        below = new Node(cuts.rowCount());
        above = new Node(cuts.rowCount());
    }

    void drawAxesFrom(int[] axes) {
        urn = axes;
    }

    void step(Tree tree, double priorLeafVariance) {
        leafVariance = priorLeafVariance;
        residuals.withdraw(tree);
        if (cuts.axisCount() > 0) {
            reshape(tree);
        }
        for (int i = 0; i < tree.leafCount(); i++) {
            Node leaf = tree.leaf(i);
            double variance = leafVariance / (1 + leafVariance * leaf.precision);
            leaf.value = variance * leaf.sum + Math.sqrt(variance) * random.nextGaussian();
        }
        residuals.restore(tree);
    }

    private void reshape(Tree tree) {
        double move = tree.leafCount() == 1 ? 0 : random.nextDouble();
        if (move < GROW) {
            tryGrowing(tree, tree.leaf(pick(tree.leafCount())));
            return;
        }
        int twigs = tree.twigCount();
        Node twig = tree.twig(pick(twigs));
        twig.precision = twig.below.precision + twig.above.precision;
        twig.sum = twig.below.sum + twig.above.sum;
        if (move >= 2 * GROW) {
            tryChanging(tree, twig);
        } else if (random.nextDouble() * growthRatio(twig, twig.below, twig.above, tree.leafCount() - 1, twigs) < 1) {
            prune(tree, twig);
        }
    }

    private void tryGrowing(Tree tree, Node leaf) {
        int axis = urn[pick(urn.length)];
        int cut = drawCut(leaf, axis);
        if (propose(leaf, axis, cut)) {
            int twigsAfter =
                    tree.twigCount() + (!leaf.isRoot() && leaf.sibling().isLeaf() ? 0 : 1);
            if (random.nextDouble() < growthRatio(leaf, below, above, tree.leafCount(), twigsAfter)) {
                grow(tree, leaf, axis, cut);
            }
        }
    }

    /** Redraws a twig's split, or nudges its cut. Either way only the likelihood decides. */
    private void tryChanging(Tree tree, Node twig) {
        boolean nudge = random.nextBoolean();
        int axis = nudge ? twig.axis : urn[pick(urn.length)];
        int cut = nudge ? nudgedCut(twig) : drawCut(twig, axis);
        if (propose(twig, axis, cut)) {
            double logRatio = fit(below) + fit(above) - fit(twig.below) - fit(twig.above);
            double spreads = spread(twig.below) * spread(twig.above) / (spread(below) * spread(above));
            if (random.nextDouble() < Math.sqrt(spreads) * Math.exp(logRatio)) {
                prune(tree, twig);
                grow(tree, twig, axis, cut);
            }
        }
    }

    /** The acceptance ratio for splitting a leaf. That for undoing the split is its inverse. */
    private double growthRatio(Node node, Node low, Node high, int leavesBefore, int twigsAfter) {
        double proposals = (node.isRoot() ? GROW : 1) * leavesBefore / twigsAfter;
        double likelihoods =
                Math.sqrt(spread(node) / (spread(low) * spread(high))) * Math.exp(fit(low) + fit(high) - fit(node));
        return splitOdds[node.depth] * proposals * likelihoods;
    }

    /** A leaf's marginal likelihood is proportional to exp(fit) / sqrt(spread). */
    private double fit(Node node) {
        return 0.5 * leafVariance * node.sum * node.sum / spread(node);
    }

    private double spread(Node node) {
        return 1 + leafVariance * node.precision;
    }

    /** A cut that the node's ancestors leave open, or -1. */
    private int drawCut(Node node, int axis) {
        int first = node.firstCut(axis);
        int open = node.endCut(axis, cuts.count(axis)) - first;
        return open > 0 ? first + pick(open) : -1;
    }

    private int nudgedCut(Node twig) {
        int distance = 1 + pick(1 + (int) (NUDGE * cuts.count(twig.axis)));
        return twig.cut + (random.nextBoolean() ? distance : -distance);
    }

    /** Fills and measures the proposed children, unless the prior excludes them. */
    private boolean propose(Node node, int axis, int cut) {
        if (cut < 0 || cut >= cuts.count(axis)) {
            return false;
        }
        long[] mask = cuts.below(axis, cut);
        int count = 0;
        for (int word = 0; word < mask.length; word++) {
            long low = node.rows[word] & mask[word];
            below.rows[word] = low;
            above.rows[word] = node.rows[word] ^ low;
            count += Long.bitCount(low);
        }
        below.count = count;
        above.count = node.count - count;
        if (Math.min(below.count, above.count) < minLeaf) {
            return false;
        }
        residuals.measure(node, below, above);
        return true;
    }

    private void grow(Tree tree, Node leaf, int axis, int cut) {
        tree.grow(leaf, axis, cut, below, above);
        below = spareNode();
        above = spareNode();
    }

    private void prune(Tree tree, Node twig) {
        spare.push(twig.below);
        spare.push(twig.above);
        tree.prune(twig);
    }

    private Node spareNode() {
        return spare.isEmpty() ? new Node(cuts.rowCount()) : spare.pop();
    }

    /** Uniform below a bound to within 2^-32, without the division that nextInt costs. */
    private int pick(int bound) {
        return (int) (((random.nextLong() >>> 32) * bound) >>> 32);
    }
}
