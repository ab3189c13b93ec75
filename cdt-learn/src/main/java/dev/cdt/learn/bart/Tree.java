package dev.cdt.learn.bart;

import java.util.Arrays;

/** A tree's shape, as the list of its leaves. */
final class Tree {
    private Node[] leaves = new Node[4];
    private int leafCount = 1;

    Tree(int rowCount) {
        leaves[0] = Node.root(rowCount);
    }

    int leafCount() {
        return leafCount;
    }

    Node leaf(int index) {
        return leaves[index];
    }

    Node largestLeaf() {
        Node largest = leaves[0];
        for (int i = 1; i < leafCount; i++) {
            if (leaves[i].count > largest.count) {
                largest = leaves[i];
            }
        }
        return largest;
    }

    int twigCount() {
        int twigs = 0;
        for (int i = 0; i < leafCount; i++) {
            twigs += startsTwig(leaves[i]) ? 1 : 0;
        }
        return twigs;
    }

    Node twig(int index) {
        int seen = 0;
        for (int i = 0; i < leafCount; i++) {
            if (startsTwig(leaves[i]) && seen++ == index) {
                return leaves[i].parent;
            }
        }
        throw new IndexOutOfBoundsException(index);
    }

    /** Splits a leaf into two nodes that already hold its rows. */
    void grow(Node leaf, int axis, int cut, Node below, Node above) {
        leaf.axis = axis;
        leaf.cut = cut;
        leaf.below = adopt(leaf, below);
        leaf.above = adopt(leaf, above);
        if (leafCount == leaves.length) {
            leaves = Arrays.copyOf(leaves, 2 * leafCount);
        }
        leaves[indexOf(leaf)] = below;
        leaves[leafCount++] = above;
    }

    void prune(Node twig) {
        leaves[indexOf(twig.below)] = twig;
        int vacant = indexOf(twig.above);
        leaves[vacant] = leaves[--leafCount];
        twig.below = twig;
        twig.above = twig;
    }

    private static Node adopt(Node parent, Node child) {
        child.parent = parent;
        child.depth = parent.depth + 1;
        return child;
    }

    private static boolean startsTwig(Node leaf) {
        return !leaf.isRoot() && leaf.isBelowParent() && leaf.parent.above.isLeaf();
    }

    private int indexOf(Node leaf) {
        int index = 0;
        while (leaves[index] != leaf) {
            index++;
        }
        return index;
    }
}
