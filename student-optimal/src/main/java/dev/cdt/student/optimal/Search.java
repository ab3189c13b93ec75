package dev.cdt.student.optimal;

import dev.cdt.api.Workers;
import dev.cdt.api.rule.Rule;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Finds the tree of greatest gain among all that have at most some depth and no leaf too small. A tie goes to the shallower. */
final class Search {
    /** Roots that are searched side by side, against one best so far. It is fixed, so that ties fall alike on any machine. */
    private static final int WAVE = 4;

    final List<Feature> features;

    /** By feature. */
    final List<List<Tree.Axis>> axes;

    final List<Tree.Axis> allAxes;
    final Objective objective;
    final int minLeaf;
    private final Workers workers;

    Search(List<Feature> features, Objective objective, int minLeaf, Workers workers) {
        this.features = features;
        this.objective = objective;
        this.minLeaf = minLeaf;
        this.workers = workers;
        axes = features.stream()
                .map(feature -> feature.orders().stream()
                        .map(order -> new Tree.Axis(feature, order, Feature.places(order)))
                        .toList())
                .toList();
        allAxes = axes.stream().flatMap(List::stream).toList();
    }

    List<Rule> leaves(int depth) {
        int[] rows = Vectors.allRows(objective.masses.length / objective.width);
        return best(rows, depth, WAVE).leaves(Rule.of(), rows);
    }

    /** For one side of a root. */
    Tree best(int[] rows, int depth) {
        return best(rows, depth, 1);
    }

    void checkCancelled() {
        workers.checkCancelled();
    }

    private Tree best(int[] rows, int depth, int wave) {
        if (depth == 1) {
            Histogram histogram = new Histogram(this);
            histogram.add(rows, 0, rows.length, 1);
            return histogram.stump();
        }
        Tree shallower = best(rows, depth - 1, wave);
        // The shallower tree's root goes first and alone: it tends to set a bar that few others come near.
        List<Tree.Axis> roots = new ArrayList<>(allAxes);
        Tree.Split greedy = shallower.split();
        if (greedy != null) {
            roots.add(0, roots.remove(roots.indexOf(greedy.axis())));
        }
        Tree best = shallower;
        for (int from = 0; from < roots.size(); from += from == 0 ? 1 : wave) {
            List<Tree.Axis> some = roots.subList(from, Math.min(roots.size(), from == 0 ? 1 : from + wave));
            Tree bar = best;
            for (Tree found :
                    workers.map(some.size(), k -> new RootSearch(this, some.get(k), rows, depth, bar).run())) {
                best = best.or(found, objective.tolerance);
            }
        }
        return best;
    }
}
