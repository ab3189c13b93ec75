package dev.cdt.learn.bart;

import java.util.Arrays;

/** A tree's node. Nodes are recycled, so that sampling allocates nothing; a link to itself means there is none. */
final class Node {
    /** The training rows that reach it, as a bit set, and their number. */
    final long[] rows;

    int count;
    int depth;
    Node parent = this;
    Node below = this;
    Node above = this;

    /** The split, unless it is a leaf. */
    int axis;

    int cut;

    /** A leaf's contribution to the ensemble. */
    double value;

    /** Over its rows, the total precision, and the precision-weighted sum of residuals without this tree. */
    double precision;

    double sum;

    Node(int rowCount) {
        rows = new long[Cuts.words(rowCount)];
    }

    static Node root(int rowCount) {
        Node root = new Node(rowCount);
        Arrays.fill(root.rows, -1L);
        root.rows[root.rows.length - 1] >>>= root.rows.length * Long.SIZE - rowCount;
        root.count = rowCount;
        return root;
    }

    boolean isRoot() {
        return depth == 0;
    }

    boolean isLeaf() {
        return below == this;
    }

    boolean isBelowParent() {
        return parent.below == this;
    }

    Node sibling() {
        return isBelowParent() ? parent.above : parent.below;
    }

    /** The first cut on an axis that its ancestors' splits leave open. */
    int firstCut(int onAxis) {
        for (Node node = this; !node.isRoot(); node = node.parent) {
            if (node.parent.axis == onAxis && !node.isBelowParent()) {
                return node.parent.cut + 1;
            }
        }
        return 0;
    }

    /** One past the last such cut. */
    int endCut(int onAxis, int cutCount) {
        for (Node node = this; !node.isRoot(); node = node.parent) {
            if (node.parent.axis == onAxis && node.isBelowParent()) {
                return node.parent.cut;
            }
        }
        return cutCount;
    }
}
