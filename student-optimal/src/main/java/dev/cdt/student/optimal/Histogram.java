package dev.cdt.student.optimal;

import java.util.Arrays;
import java.util.List;

/** A changing set of rows, as their masses in each bin of each feature. */
final class Histogram {
    private final Search search;
    private final Objective objective;
    private final double[][] sums;
    private final double[] total;

    Histogram(Search search) {
        this.search = search;
        objective = search.objective;
        sums = search.features.stream()
                .map(feature -> new double[feature.bins() * objective.width])
                .toArray(double[][]::new);
        total = new double[objective.width];
    }

    /** Adds a stretch of some rows, or with a sign of -1 takes it away. */
    void add(int[] rows, int from, int to, double sign) {
        int width = objective.width;
        double[] masses = new double[(to - from) * width];
        for (int i = from; i < to; i++) {
            for (int k = 0; k < width; k++) {
                masses[(i - from) * width + k] = sign * objective.masses[rows[i] * width + k];
                total[k] += masses[(i - from) * width + k];
            }
        }
        for (int j = 0; j < sums.length; j++) {
            search.checkCancelled();
            int[] codes = search.features.get(j).codes();
            double[] own = sums[j];
            for (int i = from; i < to; i++) {
                int at = codes[rows[i]] * width;
                for (int k = 0; k < width; k++) {
                    own[at + k] += masses[(i - from) * width + k];
                }
            }
        }
    }

    /** The best tree of depth 1 or less. */
    Tree stump() {
        double leaf = objective.gain(total, 0);
        Tree best = new Tree(total[0] >= search.minLeaf ? leaf : Double.NEGATIVE_INFINITY, leaf, null);
        for (int j = 0; j < sums.length; j++) {
            List<Tree.Axis> axes = search.axes.get(j);
            for (Tree.Axis axis : axes) {
                best = scan(axis, sums[j], best);
            }
        }
        return best;
    }

    private Tree scan(Tree.Axis axis, double[] own, Tree known) {
        int width = objective.width;
        int[] order = axis.order();
        double[] sides = Arrays.copyOf(total, 2 * width);
        double gain = known.gain();
        double bound = known.bound();
        int last = -1;
        for (int place = 0; place < order.length - 1; place++) {
            int at = order[place] * width;
            if (own[at] == 0) {
                continue;
            }
            for (int k = 0; k < width; k++) {
                sides[k] -= own[at + k];
                sides[width + k] += own[at + k];
            }
            double both = objective.gain(sides, 0) + objective.gain(sides, width);
            if (both > gain) {
                bound = Math.max(bound, both);
                if (both > gain + objective.tolerance && Math.min(sides[0], sides[width]) >= search.minLeaf) {
                    gain = both;
                    last = place;
                }
            }
        }
        return new Tree(gain, bound, last < 0 ? known.split() : new Tree.Split(axis, last, Tree.LEAF, Tree.LEAF));
    }
}
