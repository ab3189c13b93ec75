package dev.cdt.learn.forest;

import java.util.Arrays;

/**
 * A node that is being split: its rows, its features' grids, and its histograms, which are filled when first asked for.
 * Reusable.
 */
final class Node {
    private final SplittingRows rows;
    private final BinnedFeatures binned;

    /** For each group of features, each bin's packed labels and, in a weighted forest, its weight. */
    private final long[][] labels;

    private final long[][] weights;
    private final boolean[] filled;

    /** By slot. */
    final Grid[] grids;

    /** Its place in the tree. */
    int id;

    /** Its rows are {@code order[from..to]}. */
    int from;

    int to;

    /** The sum of its rows' packed labels. */
    long total;

    /** The labels' mean square, where they were last computed. */
    double spread;

    Node(SplittingRows rows, BinnedFeatures binned) {
        this.rows = rows;
        this.binned = binned;
        grids = binned.grids.clone();
        labels = new long[binned.groups][BinnedFeatures.GROUP * binned.binCount];
        weights = new long[binned.groups][binned.weighted ? BinnedFeatures.GROUP * binned.binCount : 0];
        filled = new boolean[binned.groups];
    }

    void becomeRoot(int count) {
        System.arraycopy(binned.grids, 0, grids, 0, grids.length);
        place(0, 0, count, 0);
        forget();
    }

    void place(int newId, int first, int end, long sum) {
        id = newId;
        from = first;
        to = end;
        total = sum;
    }

    /** Takes a parent's grids and labels, and none of its histograms. */
    void inherit(Node parent) {
        System.arraycopy(parent.grids, 0, grids, 0, grids.length);
        spread = parent.spread;
        forget();
    }

    /** Empties the histograms, as new labels require. */
    void forget() {
        Arrays.fill(filled, false);
    }

    /** Takes a child's rows out of the histograms, which leaves those of the other child. */
    void subtract(Node child) {
        for (int group = 0; group < filled.length; group++) {
            if (filled[group]) {
                child.fill(group);
                subtract(labels[group], child.labels[group]);
                if (binned.weighted) {
                    subtract(weights[group], child.weights[group]);
                }
            }
        }
    }

    private static void subtract(long[] whole, long[] part) {
        for (int i = 0; i < whole.length; i++) {
            whole[i] -= part[i];
        }
    }

    void regrid(int slot, Grid grid) {
        grids[slot] = grid;
        int group = slot / BinnedFeatures.GROUP;
        binned.rebin(slot, grid, rows.labels, from, to, labels[group]);
        filled[group] &= !binned.weighted;
    }

    /** The histograms of a slot's group. Its own starts at {@link BinnedFeatures#firstCell}. */
    long[] labels(int slot) {
        int group = slot / BinnedFeatures.GROUP;
        if (!filled[group]) {
            fill(group);
        }
        return labels[group];
    }

    /** As {@link #labels}, which must be called first. */
    long[] weights(int slot) {
        return weights[slot / BinnedFeatures.GROUP];
    }

    /** The rows' weight, which any slot's histogram holds. */
    double weight(int slot) {
        labels(slot);
        long sum = 0;
        for (int bin = 0; bin < binned.binCount; bin++) {
            sum += weights(slot)[binned.firstCell(slot) + bin];
        }
        return (double) sum;
    }

    private void fill(int group) {
        binned.fill(group, rows.labels, from, to, labels[group]);
        if (binned.weighted) {
            binned.fill(group, rows.fixedWeights, from, to, weights[group]);
        }
        filled[group] = true;
    }
}
