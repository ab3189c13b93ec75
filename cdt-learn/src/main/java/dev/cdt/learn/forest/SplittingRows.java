package dev.cdt.learn.forest;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The rows that choose one tree's splits, copied side by side so that they stay in the cache. A column is copied when
 * the tree first tries it. Reusable.
 */
final class SplittingRows {
    private final ForestData data;
    private final Subsample subsample;
    private final char[][] codes;
    private final boolean[] copied;

    double[] target = new double[0];
    double[] treatment = target;
    double[] weights = target;

    /** For a categorical column, the position that this tree gives each code; empty for others. */
    final char[][] levelOrders;

    SplittingRows(ForestData data, Subsample subsample) {
        this.data = data;
        this.subsample = subsample;
        codes = new char[data.codes.length][0];
        copied = new boolean[codes.length];
        levelOrders = new char[codes.length][0];
    }

    void load() {
        int count = subsample.splittingCount;
        if (target.length < count) {
            target = new double[count];
            treatment = new double[count];
            weights = new double[count];
        }
        gather(data.target, target);
        gather(data.weights, weights);
        if (data.isCausal()) {
            gather(data.treatment, treatment);
        }
        Arrays.fill(copied, false);
    }

    /** Gives each categorical column this tree's order, from the root's labels. After that it splits like a number. */
    void orderLevels(NodeLabels root, SplittableRandom random) {
        for (int feature = 0; feature < codes.length; feature++) {
            if (data.coders[feature].categorical) {
                char[] column = column(feature);
                int count = subsample.splittingCount;
                char[] order = LevelOrder.of(column, count, data.coders[feature].largestCode(), root, random);
                for (int i = 0; i < count; i++) {
                    column[i] = order[column[i]];
                }
                levelOrders[feature] = order;
            }
        }
    }

    char[] column(int feature) {
        if (!copied[feature]) {
            copy(feature);
        }
        return codes[feature];
    }

    private void copy(int feature) {
        int count = subsample.splittingCount;
        if (codes[feature].length < count) {
            codes[feature] = new char[count];
        }
        char[] from = data.codes[feature];
        char[] to = codes[feature];
        int[] rows = subsample.splitting;
        for (int i = 0; i < count; i++) {
            to[i] = from[rows[i]];
        }
        copied[feature] = true;
    }

    private void gather(double[] from, double[] to) {
        int[] rows = subsample.splitting;
        for (int i = 0; i < subsample.splittingCount; i++) {
            to[i] = from[rows[i]];
        }
    }
}
