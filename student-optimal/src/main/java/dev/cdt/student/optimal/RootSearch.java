package dev.cdt.student.optimal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Tries every cut along one axis as the root, and solves the two sides only where a bound leaves the cut a chance. */
final class RootSearch {
    private final Search search;
    private final Tree.Axis axis;
    private final int depth;

    /** In the order of the axis. */
    private final int[] rows;

    /** For each cut, the rows on its left: from none to all. */
    private final int[] cuts;

    private Tree best;

    /** At depth 2, the sides of the last cut that was solved. */
    private List<Histogram> sides = List.of();

    private int onLeft;

    RootSearch(Search search, Tree.Axis axis, int[] unsorted, int depth, Tree best) {
        this.search = search;
        this.axis = axis;
        this.depth = depth;
        this.best = best;
        int[] starts = new int[axis.order().length + 1];
        Arrays.stream(unsorted).forEach(row -> starts[axis.place(row) + 1]++);
        IntStream.range(1, starts.length).forEach(place -> starts[place] += starts[place - 1]);
        cuts = IntStream.range(0, starts.length)
                .filter(place -> place == 0 || starts[place] > starts[place - 1])
                .map(place -> starts[place])
                .toArray();
        rows = new int[unsorted.length];
        Arrays.stream(unsorted).forEach(row -> rows[starts[axis.place(row)]++] = row);
    }

    /** The better of the best so far and the best along this axis. */
    Tree run() {
        if (depth == 2 && Sweep.pays(search, rows.length, cuts.length)) {
            tryInOrder(Sweep.bounds(search, rows));
        } else {
            double[] ceilings = new double[rows.length + 1];
            IntStream.range(0, rows.length)
                    .forEach(i -> ceilings[i + 1] = ceilings[i] + search.objective.ceiling(rows[i]));
            bisect(0, 0, cuts.length - 1, 0, ceilings);
        }
        return best;
    }

    /**
     * Between two cuts, no root can gain more than the left side of the first, the right side of the second, and a leaf
     * for each row in between.
     */
    private void bisect(int low, double left, int high, double right, double[] ceilings) {
        if (high - low > 1 && couldWin(left + right + ceilings[cuts[high]] - ceilings[cuts[low]])) {
            int middle = (low + high) >>> 1;
            Tree.Split split = solve(cuts[middle]);
            bisect(low, left, middle, split.right().bound(), ceilings);
            bisect(middle, split.left().bound(), high, right, ceilings);
        }
    }

    /** The most promising cuts first. Without a least leaf size, the first is the best. */
    private void tryInOrder(double[] bounds) {
        double highest =
                Arrays.stream(cuts).mapToDouble(cut -> bounds[cut]).max().orElseThrow();
        best = new Tree(best.gain(), Math.max(best.bound(), highest), best.split());
        List<Integer> promising = Arrays.stream(cuts)
                .filter(cut -> Math.min(cut, rows.length - cut) >= search.minLeaf && couldWin(bounds[cut]))
                .boxed()
                .sorted(Comparator.comparingDouble(cut -> -bounds[cut]))
                .toList();
        for (int i = 0; i < promising.size() && couldWin(bounds[promising.get(i)]); i++) {
            solve(promising.get(i));
        }
    }

    private boolean couldWin(double bound) {
        return bound > best.gain() + search.objective.tolerance;
    }

    private Tree.Split solve(int cut) {
        if (depth == 2) {
            moveTo(cut);
        }
        Tree left = depth == 2 ? sides.get(0).stump() : search.best(Arrays.copyOfRange(rows, 0, cut), depth - 1);
        Tree right =
                depth == 2 ? sides.get(1).stump() : search.best(Arrays.copyOfRange(rows, cut, rows.length), depth - 1);
        Tree.Split split = new Tree.Split(axis, axis.place(rows[cut - 1]), left, right);
        best = best.or(
                new Tree(left.gain() + right.gain(), left.bound() + right.bound(), split), search.objective.tolerance);
        return split;
    }

    private void moveTo(int cut) {
        if (sides.isEmpty()) {
            sides = List.of(new Histogram(search), new Histogram(search));
            sides.get(0).add(rows, 0, cut, 1);
            sides.get(1).add(rows, cut, rows.length, 1);
        } else {
            double sign = Math.signum((double) cut - onLeft);
            sides.get(0).add(rows, Math.min(cut, onLeft), Math.max(cut, onLeft), sign);
            sides.get(1).add(rows, Math.min(cut, onLeft), Math.max(cut, onLeft), -sign);
        }
        onLeft = cut;
    }
}
