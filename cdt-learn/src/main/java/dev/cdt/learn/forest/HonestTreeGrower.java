package dev.cdt.learn.forest;

import dev.cdt.api.Seed;
import java.util.SplittableRandom;

/** Grows one honest tree after another on one thread, allocating nothing per node. */
final class HonestTreeGrower {
    private static final char[] AS_THEY_ARE = new char[0];

    private final ForestData data;
    private final Subsample subsample;
    private final SplittingRows splittingRows;
    private final NodeLabels labels;
    private final HistogramSplitter splitter;
    private final FeatureDraw featureDraw;
    private final FlatTree tree;
    private final FlatTree.Scratch scratch;
    private final int[] order;
    private final int[] spill;

    /** For each feature, the codes that the current node's ancestors allow, and the bins' slope over them. */
    private final int[] low;

    private final int[] high;
    private final int[] slope;

    HonestTreeGrower(ForestData data, double sampleFraction, int minLeaf, int featuresPerNode) {
        int features = data.codes.length;
        this.data = data;
        subsample = new Subsample(data, sampleFraction);
        splittingRows = new SplittingRows(data, subsample);
        labels = new NodeLabels(data.isCausal(), minLeaf);
        splitter = new HistogramSplitter(labels, splittingRows, data.weighted);
        featureDraw = new FeatureDraw(features, featuresPerNode);
        tree = new FlatTree(data.moments.width, splittingRows.levelOrders);
        scratch = new FlatTree.Scratch(data.rows);
        order = scratch.order;
        spill = scratch.spill;
        low = new int[features];
        high = new int[features];
        slope = new int[features];
        for (int feature = 0; feature < features; feature++) {
            restrict(feature, 1, data.coders[feature].largestCode());
        }
    }

    /** The tree is valid until the next call. */
    FlatTree grow(Seed seed) {
        SplittableRandom random = seed.random();
        subsample.draw(random);
        splittingRows.load();
        featureDraw.reset();
        tree.clear();
        for (int i = 0; i < subsample.splittingCount; i++) {
            order[i] = i;
        }
        if (low.length > 0 && labels.label(splittingRows, order, 0, subsample.splittingCount)) {
            splittingRows.orderLevels(labels, random);
            split(0, 0, subsample.splittingCount, random);
        }
        tree.fill(0, data, subsample.filling, 0, subsample.fillingCount, spill);
        return tree;
    }

    /** Adds the last tree's moments to the sums of the rows that it did not see. */
    void addOutOfBag(long[] sums) {
        tree.addMoments(data.codes, subsample.outOfBag, subsample.outOfBagCount, scratch, sums);
    }

    /** Splits a node whose rows have just been labelled. */
    private void split(int node, int from, int to, SplittableRandom random) {
        search(from, to, random);
        int feature = splitter.feature;
        if (feature < 0) {
            return;
        }
        int cut = splitter.cut();
        int left = tree.split(node, feature, cut, splitter.missingGoLeft());
        int middle = tree.partition(node, splittingRows.column(feature), AS_THEY_ARE, order, from, to, spill);
        int lowest = low[feature];
        int highest = high[feature];
        if (labels.label(splittingRows, order, from, middle)) {
            restrict(feature, lowest, cut);
            split(left, from, middle, random);
        }
        if (labels.label(splittingRows, order, middle, to)) {
            restrict(feature, cut + 1, highest);
            split(FlatTree.sibling(left), middle, to, random);
        }
        restrict(feature, lowest, highest);
    }

    private void search(int from, int to, SplittableRandom random) {
        splitter.start(order, from, to);
        for (int k = featureDraw.draw(random) - 1; k >= 0; k--) {
            int feature = featureDraw.features[k];
            if (low[feature] < high[feature] || data.hasMissing[feature]) {
                splitter.consider(feature, low[feature], slope[feature], data.hasMissing[feature]);
            }
        }
        if (splitter.feature >= 0) {
            splitter.refine();
        }
    }

    private void restrict(int feature, int lowest, int highest) {
        low[feature] = lowest;
        high[feature] = highest;
        slope[feature] = HistogramSplitter.slope(lowest, highest);
    }
}
