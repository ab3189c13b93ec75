package dev.cdt.learn.forest;

import dev.cdt.api.Seed;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Grows one honest tree after another on one thread. Most splits are weak, and leave the labels as good as new, so the
 * children keep them. Only the smaller child's histograms are then filled: the larger has the parent's less those.
 */
final class HonestTreeGrower {

    /** With fewer rows, filling both children's histograms is as quick. */
    private static final int FEWEST_TO_SUBTRACT = 32;

    private final ForestData data;
    private final Subsample subsample;
    private final SplittingRows rows;
    private final BinnedFeatures binned;
    private final NodeLabels labels;
    private final CutScan scan;
    private final HistogramSplitter splitter;
    private final FeatureDraw featureDraw;
    private final FlatTree tree;
    private final int[] spill;

    /** Whether a child tries enough of its parent's features to gain by their histograms. */
    private final boolean subtracts;

    /** A larger child takes its parent's place here, and a smaller one the next. */
    private final Node[] nodes;

    HonestTreeGrower(ForestData data, double sampleFraction, int minLeaf, int featuresPerNode) {
        this.data = data;
        subsample = new Subsample(data, sampleFraction);
        spill = new int[data.rows];
        int[] order = new int[data.rows];
        rows = new SplittingRows(data, subsample, order);
        binned = new BinnedFeatures(data, subsample, order);
        labels = new NodeLabels(rows, data.isCausal());
        scan = new CutScan(labels, data.isCausal(), data.weighted, minLeaf);
        splitter = new HistogramSplitter(rows, binned, labels, scan);
        featureDraw = new FeatureDraw(data.codes.length, featuresPerNode);
        subtracts = 2 * featuresPerNode >= data.codes.length;
        tree = new FlatTree(data.moments.width, binned.levelOrders);
        nodes = new Node[Integer.SIZE - Integer.numberOfLeadingZeros(data.rows)];
        Arrays.setAll(nodes, depth -> new Node(rows, binned));
    }

    /** The tree is valid until the next call. */
    FlatTree grow(Seed seed) {
        SplittableRandom random = seed.random();
        subsample.draw(random);
        rows.load();
        binned.load(random);
        tree.clear();
        Node root = nodes[0];
        root.becomeRoot(subsample.splittingCount);
        if (binned.groups > 0 && labels.labelRoot(root)) {
            binned.orderLevels(labels, rows.labels, random);
            splitAll(random);
        }
        tree.fill(0, data, subsample.filling, spill, 0, subsample.fillingCount);
        return tree;
    }

    /** The rows that the last tree did not see. */
    int[] outOfBag() {
        return Arrays.copyOf(subsample.outOfBag, subsample.outOfBagCount);
    }

    private void splitAll(SplittableRandom random) {
        for (int depth = 0; depth >= 0; ) {
            Node node = nodes[depth];
            if (scan.isDivisible(node.total)
                    && splitter.search(
                            node, Subsample.below(random, node.grids.length), featureDraw.count(random), random)) {
                divide(node, nodes[++depth], random);
            } else {
                depth--;
            }
        }
    }

    /** Makes the split just found. The node becomes its larger child. */
    private void divide(Node node, Node smaller, SplittableRandom random) {
        int id = tree.split(node.id, binned.features[splitter.slot], splitter.cut, splitter.missingLeft);
        int from = node.from;
        int to = node.to;
        int middle = tree.partition(node.id, binned.column(splitter.slot), rows.order, from, to, spill);
        long rightTotal = node.total - splitter.left;
        Node left = middle - from < to - middle ? smaller : node;
        Node right = middle - from < to - middle ? node : smaller;
        left.place(id, from, middle, splitter.left);
        right.place(FlatTree.sibling(id), middle, to, rightTotal);
        smaller.inherit(node);
        if (subtracts && !splitter.strong && to - from >= FEWEST_TO_SUBTRACT) {
            node.subtract(smaller);
        } else {
            node.forget();
        }
        prepare(left, splitter.lowest, splitter.cut, random);
        prepare(right, splitter.cut + 1, splitter.highest, random);
    }

    /** Renews what the split has made stale in a child: the labels, or a grid of which it uses under half. */
    private void prepare(Node child, int lowest, int highest, SplittableRandom random) {
        if (!scan.isDivisible(child.total) || (splitter.strong && !labels.label(child))) {
            return;
        }
        Grid grid = child.grids[splitter.slot];
        if (grid.isCoarse(data.bins, highest - lowest, child.to - child.from)) {
            child.regrid(splitter.slot, Grid.over(lowest, Math.max(lowest, highest), data.bins, random));
        }
    }
}
