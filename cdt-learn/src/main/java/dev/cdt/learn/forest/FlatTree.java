package dev.cdt.learn.forest;

import java.io.Serializable;
import java.util.Arrays;

/** One honest tree in flat arrays. A grower reuses one for all its trees; {@link #copy} makes one to keep. */
final class FlatTree implements Serializable {
    private static final long serialVersionUID = 1;

    /** Each node is its feature (-1 in a leaf), its cut, 1 if missing values go right, and its link. */
    private static final int FIELDS = 4;

    private static final int CUT = 1;
    private static final int MISSING_RIGHT = 2;

    /** A split's left child, which the right one follows; a leaf's place in {@link #leaves}. */
    private static final int LINK = 3;

    /** One thread's room to send so many rows down a tree. */
    static final class Scratch {
        final int[] order;
        final int[] spill;
        final int[] leafOfRow;

        Scratch(int rows) {
            order = new int[rows];
            spill = new int[rows];
            leafOfRow = new int[rows];
        }
    }

    private final int width;
    private final char[][] levelOrders;
    private int[] nodes;
    private long[] leaves;
    private int nodesEnd;
    private int leavesEnd;

    FlatTree(int width, char[][] levelOrders) {
        this.width = width;
        this.levelOrders = levelOrders;
        nodes = new int[64 * FIELDS];
        leaves = new long[64 * width];
    }

    FlatTree copy() {
        FlatTree copy = new FlatTree(width, levelOrders.clone());
        copy.nodes = Arrays.copyOf(nodes, nodesEnd);
        copy.leaves = Arrays.copyOf(leaves, leavesEnd);
        return copy;
    }

    /** Starts again with node 0 as the only leaf. */
    void clear() {
        nodes[0] = -1;
        nodesEnd = FIELDS;
        leavesEnd = 0;
    }

    /** Splits a leaf and returns its left child. Codes from 1 to {@code cut} go left. */
    int split(int node, int feature, int cut, boolean missingLeft) {
        if (nodesEnd + 2 * FIELDS > nodes.length) {
            nodes = Arrays.copyOf(nodes, 2 * nodes.length);
        }
        int left = nodesEnd;
        nodesEnd += 2 * FIELDS;
        nodes[node] = feature;
        nodes[node + CUT] = cut;
        nodes[node + MISSING_RIGHT] = missingLeft ? 0 : 1;
        nodes[node + LINK] = left;
        nodes[left] = -1;
        nodes[sibling(left)] = -1;
        return left;
    }

    static int sibling(int left) {
        return left + FIELDS;
    }

    /** Summarises the rows that reach each leaf, and spoils both arrays. A split that sends them all one way gives way to that child. */
    void fill(int node, ForestData data, int[] rows, int[] other, int from, int to) {
        while (nodes[node] >= 0) {
            int middle = deal(node, data.codes, rows, other, from, to);
            int left = nodes[node + LINK];
            if (middle > from && middle < to) {
                fill(left, data, other, rows, from, middle);
                fill(sibling(left), data, other, rows, middle, to);
                return;
            }
            System.arraycopy(nodes, middle == to ? left : sibling(left), nodes, node, FIELDS);
        }
        if (leavesEnd + width > leaves.length) {
            leaves = Arrays.copyOf(leaves, 2 * leaves.length);
        }
        data.moments.summarise(data, rows, from, to, leaves, leavesEnd);
        nodes[node + LINK] = leavesEnd;
        leavesEnd += width;
    }

    /**
     * Adds to the sums of each of the rows {@code from..to} the moments of its leaf. The rows go down first, so that the sums are
     * then visited in order.
     */
    void addMoments(char[][] codes, int[] rows, int from, int to, Scratch scratch, long[] sums) {
        System.arraycopy(rows, from, scratch.order, 0, to - from);
        descend(0, codes, scratch.order, scratch.spill, 0, to - from, scratch.leafOfRow);
        addLeaves(rows, from, to, scratch.leafOfRow, sums);
    }

    private void descend(int node, char[][] codes, int[] rows, int[] other, int from, int to, int[] leafOfRow) {
        int link = nodes[node + LINK];
        if (nodes[node] < 0) {
            mark(link, rows, from, to, leafOfRow);
            return;
        }
        int middle = deal(node, codes, rows, other, from, to);
        if (middle > from) {
            descend(link, codes, other, rows, from, middle, leafOfRow);
        }
        if (middle < to) {
            descend(sibling(link), codes, other, rows, middle, to, leafOfRow);
        }
    }

    /**
     * As {@link #partition}, but into another array, whose right side fills from the end. Where the rows' order does not
     * matter, that saves a store and a copy.
     */
    private int deal(int node, char[][] columns, int[] rows, int[] into, int from, int to) {
        char[] codes = columns[nodes[node]];
        char[] levelOrder = levelOrders[nodes[node]];
        int shift = nodes[node + MISSING_RIGHT];
        int bound = nodes[node + CUT] + 1 - shift;
        boolean reordered = levelOrder.length > 0;
        int left = from;
        for (int i = from; i < to; i++) {
            int row = rows[i];
            int code = reordered ? levelOrder[codes[row]] : codes[row];
            int goesLeft = ((char) (code - shift) - bound) >> 31;
            into[left + (~goesLeft & (to - 1 - i))] = row;
            left -= goesLeft;
        }
        return left;
    }

    private static void mark(int leaf, int[] rows, int from, int to, int[] leafOfRow) {
        for (int i = from; i < to; i++) {
            leafOfRow[rows[i]] = leaf;
        }
    }

    private void addLeaves(int[] rows, int from, int to, int[] leafOfRow, long[] sums) {
        long[] moments = leaves;
        for (int i = from; i < to; i++) {
            int at = rows[i] * width;
            int leaf = leafOfRow[rows[i]];
            sums[at] += moments[leaf];
            sums[at + 1] += moments[leaf + 1];
            if (width > 2) {
                sums[at + 2] += moments[leaf + 2];
                sums[at + 3] += moments[leaf + 3];
                sums[at + 4] += moments[leaf + 4];
            }
        }
    }

    /** A stable partition without branches, by a node's split of codes that are in the tree's order. Returns where the right side starts. */
    int partition(int node, char[] codes, int[] rows, int from, int to, int[] spill) {
        // Subtracting 1 wraps the missing code round to the top, and so to the right.
        int shift = nodes[node + MISSING_RIGHT];
        int bound = nodes[node + CUT] + 1 - shift;
        int left = from;
        for (int i = from; i < to; i++) {
            int row = rows[i];
            int code = codes[row];
            rows[left] = row;
            spill[i - left] = row;
            left += ((char) (code - shift) - bound) >>> 31;
        }
        System.arraycopy(spill, 0, rows, left, to - left);
        return left;
    }
}
