package dev.cdt.learn.forest;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Finds a node's split without sorting, from the histograms of its features. The winner of a strong split is then binned
 * again around its cut, more finely than the data can place the cut. Reusable.
 */
final class HistogramSplitter {
    /** A squared deviate that the best of a node's cuts seldom reaches by chance. */
    private static final double STRONG = 12;

    private final SplittingRows values;
    private final BinnedFeatures binned;
    private final NodeLabels labels;
    private final CutScan scan;
    private final long[] fineLabels = new long[Grid.MOST_BINS];
    private final long[] fineWeights = new long[Grid.MOST_BINS];

    /** The best split's slot. */
    int slot;

    /** The largest code that goes left: midway across the gap between the two sides, or 0 if only the missing do. */
    int cut;

    /** Missing values go to the better side or, if the node has none, to the larger. */
    boolean missingLeft;

    /** The packed labels of the left side. */
    long left;

    /** Bounds on the winner's codes in this node. */
    int lowest;

    int highest;

    /** Whether the split is unlikely to be chance. */
    boolean strong;

    HistogramSplitter(SplittingRows values, BinnedFeatures binned, NodeLabels labels, CutScan scan) {
        this.values = values;
        this.binned = binned;
        this.labels = labels;
        this.scan = scan;
    }

    /** Tries so many slots in a row, going round from the last to the first. False if no split is allowed. */
    boolean search(Node node, int first, int count, SplittableRandom random) {
        int rows = node.to - node.from;
        scan.start(node, binned.weighted ? node.weight(first) : rows);
        slot = -1;
        for (int k = first; k < first + count; k++) {
            int candidate = k < node.grids.length ? k : k - node.grids.length;
            if (scan.improves(
                    node.labels(candidate), node.weights(candidate), binned.firstCell(candidate), binned.binCount)) {
                slot = candidate;
            }
        }
        if (slot < 0) {
            return false;
        }
        Grid grid = node.grids[slot];
        long[] cells = node.labels(slot);
        int zero = binned.firstCell(slot);
        lowest = grid.firstCode(CutScan.occupied(cells, zero, 1, 1));
        highest = grid.firstCode(CutScan.occupied(cells, zero, binned.binCount - 1, -1) + 1) - 1;
        placeCut(grid, cells, zero, rows);
        strong = scan.squaredDeviate() > STRONG;
        if (strong && cut > 0 && grid.codesPerBin() > 1) {
            refine(node, grid.codesPerBin(), random);
        }
        return true;
    }

    /** With a squared deviate of z², the data place a step to about one part in z² of the node. These bins are half that. */
    private void refine(Node node, int width, SplittableRandom random) {
        int bins = (int) Math.min(Grid.MOST_BINS, 6 + 4 * scan.squaredDeviate() / (binned.binCount - 2));
        Grid grid = Grid.over(Math.max(1, cut - width), cut + 1 + width, bins, random);
        Arrays.fill(fineLabels, 0, bins, 0);
        binned.add(slot, grid, values.labels, node.from, node.to, fineLabels);
        if (binned.weighted) {
            Arrays.fill(fineWeights, 0, bins, 0);
            binned.add(slot, grid, values.fixedWeights, node.from, node.to, fineWeights);
        }
        if (scan.improves(fineLabels, fineWeights, 0, bins)) {
            placeCut(grid, fineLabels, 0, node.to - node.from);
        }
    }

    private void placeCut(Grid grid, long[] cells, int zero, int rows) {
        int lastLeftBin = scan.lastLeftBin;
        int firstRightBin = CutScan.occupied(cells, zero, lastLeftBin + 1, 1);
        cut = lastLeftBin == 0 ? 0 : (grid.firstCode(lastLeftBin + 1) + grid.firstCode(firstRightBin)) / 2 - 1;
        left = scan.left;
        missingLeft = cells[zero] == 0 ? 2 * labels.count(left) >= rows : scan.missingLeft;
    }
}
