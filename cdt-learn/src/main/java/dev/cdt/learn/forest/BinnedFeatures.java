package dev.cdt.learn.forest;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The features of the rows that choose one tree's splits, binned side by side so that they stay in the cache. They are
 * dealt into slots at random, and a row's bins for a group of five slots share one int. A group is copied when the tree
 * first tries it. Reusable.
 */
final class BinnedFeatures {
    static final int GROUP = 5;

    private static final int BITS = 5;
    private static final int BIN = (1 << BITS) - 1;
    private static final long[] EMPTY = new long[GROUP << BITS];

    private final ForestData data;
    private final Subsample subsample;

    /** As {@link SplittingRows#order}. */
    private final int[] order;

    /** By slot. */
    private final char[][] codes;

    /** By group. */
    private final int[][] bins;

    private final boolean[] copied;
    private int capacity;

    final int groups;
    final int binCount;
    final boolean weighted;

    /** Each slot's feature, and its grid at the root. */
    final int[] features;

    final Grid[] grids;

    /** For a categorical column, the position that this tree gives each code; empty for others. */
    final char[][] levelOrders;

    BinnedFeatures(ForestData data, Subsample subsample, int[] order) {
        this.data = data;
        this.subsample = subsample;
        this.order = order;
        int count = data.codes.length;
        weighted = data.weighted;
        binCount = data.bins;
        groups = (count + GROUP - 1) / GROUP;
        codes = new char[count][0];
        bins = new int[groups][0];
        copied = new boolean[groups];
        features = new int[count];
        grids = new Grid[count];
        levelOrders = new char[count][0];
    }

    void load(SplittableRandom random) {
        int count = subsample.splittingCount;
        if (capacity < count) {
            capacity = count;
            Arrays.setAll(codes, slot -> new char[count]);
            Arrays.setAll(bins, group -> new int[count]);
        }
        Arrays.fill(copied, false);
        deal(random);
    }

    private void deal(SplittableRandom random) {
        for (int feature = 0; feature < features.length; feature++) {
            int slot = Subsample.below(random, feature + 1);
            features[feature] = features[slot];
            features[slot] = feature;
        }
        for (int slot = 0; slot < features.length; slot++) {
            ColumnCoder coder = data.coders[features[slot]];
            grids[slot] = Grid.over(coder.smallestCode(), coder.largestCode(), binCount, random);
        }
    }

    /** Gives each categorical column this tree's order, from the root's labels. After that it splits like a number. */
    void orderLevels(NodeLabels root, long[] labels, SplittableRandom random) {
        for (int feature = 0; feature < codes.length; feature++) {
            if (data.coders[feature].categorical) {
                levelOrders[feature] = LevelOrder.of(
                        data.codes[feature],
                        subsample,
                        data.coders[feature].largestCode(),
                        row -> root.labelSum(labels[row]),
                        random);
            }
        }
    }

    /** The codes of a slot whose group has been filled. */
    char[] column(int slot) {
        return codes[slot];
    }

    /** Where a slot's histogram starts among those of its group. */
    int firstCell(int slot) {
        return slot % GROUP * binCount;
    }

    /** Puts the rows {@code order[from..to]} into a new grid's bins, and renews that slot's part of the group's cells. */
    void rebin(int slot, Grid grid, long[] values, int from, int to, long[] cells) {
        char[] column = codes[slot];
        int[] words = bins[slot / GROUP];
        int[] rows = order;
        int zero = firstCell(slot);
        int shift = slot % GROUP * BITS;
        int others = ~(BIN << shift);
        System.arraycopy(EMPTY, 0, cells, zero, binCount);
        for (int i = from; i < to; i++) {
            int row = rows[i];
            int bin = grid.bin(column[row]);
            words[row] = (words[row] & others) | (bin << shift);
            cells[zero + bin] += values[row];
        }
    }

    /** Adds the values of the rows {@code order[from..to]} to a histogram of one slot on any grid. */
    void add(int slot, Grid grid, long[] values, int from, int to, long[] cells) {
        char[] column = codes[slot];
        int[] rows = order;
        for (int i = from; i < to; i++) {
            int row = rows[i];
            cells[grid.nearestBin(column[row])] += values[row];
        }
    }

    /** Sums the values of the rows {@code order[from..to]} into a group's five histograms. */
    void fill(int group, long[] values, int from, int to, long[] cells) {
        if (!copied[group]) {
            copyGroup(group);
        }
        System.arraycopy(EMPTY, 0, cells, 0, cells.length);
        if (binCount == ForestData.COARSE) {
            addCoarse(bins[group], values, order, from, to, cells);
        } else {
            addFine(bins[group], values, order, from, to, cells);
        }
    }

    private void addFine(int[] words, long[] values, int[] rows, int from, int to, long[] cells) {
        for (int i = from; i < to; i++) {
            long value = values[rows[i]];
            for (int zero = 0, word = words[rows[i]]; zero < cells.length; zero += binCount, word >>= BITS) {
                cells[zero + (word & BIN)] += value;
            }
        }
    }

    /** As {@link #addFine}, with the constants that make a large forest about a tenth faster. */
    private static void addCoarse(int[] words, long[] values, int[] rows, int from, int to, long[] cells) {
        for (int i = from; i < to; i++) {
            int row = rows[i];
            int word = words[row];
            long value = values[row];
            cells[word & BIN] += value;
            cells[ForestData.COARSE + ((word >> BITS) & BIN)] += value;
            cells[2 * ForestData.COARSE + ((word >> (2 * BITS)) & BIN)] += value;
            cells[3 * ForestData.COARSE + ((word >> (3 * BITS)) & BIN)] += value;
            cells[4 * ForestData.COARSE + ((word >> (4 * BITS)) & BIN)] += value;
        }
    }

    private void copyGroup(int group) {
        for (int slot = group * GROUP; slot < Math.min(features.length, (group + 1) * GROUP); slot++) {
            copy(data.codes[features[slot]], levelOrders[features[slot]], codes[slot]);
            append(codes[slot], grids[slot], slot % GROUP * BITS, bins[group]);
        }
        copied[group] = true;
    }

    private void copy(char[] from, char[] levelOrder, char[] to) {
        int[] rows = subsample.splitting;
        int count = subsample.splittingCount;
        for (int i = 0; i < count; i++) {
            to[i] = from[rows[i]];
        }
        if (levelOrder.length > 0) {
            for (int i = 0; i < count; i++) {
                to[i] = levelOrder[to[i]];
            }
        }
    }

    /** Puts each row's bin above those of the group's earlier slots, and clears the later ones. */
    private void append(char[] column, Grid grid, int shift, int[] words) {
        int earlier = (1 << shift) - 1;
        for (int i = 0, count = subsample.splittingCount; i < count; i++) {
            words[i] = (words[i] & earlier) | (grid.bin(column[i]) << shift);
        }
    }
}
