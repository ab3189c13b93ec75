package dev.cdt.engine.discovery;

import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Ssi;
import dev.cdt.learn.tree.TreeGrower;
import dev.cdt.learn.tree.TreeLimits;
import dev.cdt.learn.tree.TreeNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A tree grown on one bootstrap sample, reduced to what stability needs. */
final class ResampledTree {
    static final int DEPTH = 4;
    private static final TreeLimits LIMITS = TreeLimits.of(DEPTH, 2, 1);

    /** Each row's turns from the root, one bit a depth: dropping low bits cuts the tree shorter. */
    private final byte[] paths;

    /** The features split on at each depth. */
    final List<Set<String>> features = new ArrayList<>();

    ResampledTree(TreeGrower grower, Table covariates, double[] effects, double[] weights) {
        TreeNode root = grower.grow(effects, weights, LIMITS);
        for (int depth = 0; depth < DEPTH; depth++) {
            features.add(new HashSet<>());
        }
        Deque<Integer> leafPaths = new ArrayDeque<>();
        walk(root, 0, 0, leafPaths);
        paths = new byte[covariates.rowCount()];
        root.route(covariates, Vectors.allRows(paths.length), (leaf, rows) -> {
            byte path = leafPaths.remove().byteValue();
            for (int row : rows) {
                paths[row] = path;
            }
        });
    }

    /** The SSI of this tree and another at each depth. */
    double[] similarity(ResampledTree other) {
        long[][] counts = new long[1 << DEPTH][1 << DEPTH];
        for (int row = 0; row < paths.length; row++) {
            counts[paths[row]][other.paths[row]]++;
        }
        double[] ssi = new double[DEPTH];
        for (int depth = DEPTH; depth >= 1; depth--) {
            ssi[depth - 1] = Ssi.of(counts);
            long[][] coarser = new long[counts.length / 2][counts.length / 2];
            for (int a = 0; a < counts.length; a++) {
                for (int b = 0; b < counts.length; b++) {
                    coarser[a / 2][b / 2] += counts[a][b];
                }
            }
            counts = coarser;
        }
        return ssi;
    }

    private void walk(TreeNode node, int depth, int path, Deque<Integer> leafPaths) {
        if (node.isLeaf()) {
            leafPaths.add(path << (DEPTH - depth));
            return;
        }
        features.get(depth).add(node.condition().feature());
        walk(node.left(), depth + 1, 2 * path, leafPaths);
        walk(node.right(), depth + 1, 2 * path + 1, leafPaths);
    }
}
