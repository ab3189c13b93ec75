package dev.cdt.engine.policy;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SortedRows;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A tree of effects cuts where they differ most, and a policy needs cuts where the best action changes. So this moves its
 * thresholds, and splits its leaves on the covariates that it already uses or that drive a cost, wherever that earns clearly
 * more.
 */
final class Recutting {
    /** A split must earn this share of what giving every row its own best action would gain. */
    private static final double LEAST_SHARE = 0.01;

    /** A move adds no subgroup, and needs only this share of what a split must earn. */
    private static final double MOVE_SHARE = 0.1;

    private record Cut(Condition condition, double reward) {}

    private final Table table;

    /** By action, each row's reward times its weight. */
    private final List<double[]> earned;

    private final double[] weights;
    private final List<SplitTree> costTrees;
    private final List<String> drivers;
    private final int minRows;
    private final double leastGain;

    /**
     * Prepares to cut the training rows.
     *
     * @param smooth rewards without noise, since a search would chase it
     * @param noise what was taken from the scores; a split must also earn its deviation in one row
     */
    Recutting(Rewards smooth, Rewards noise, Costs costs, int minRows) {
        this.weights = smooth.study().weights();
        this.costTrees = costs.trees();
        this.drivers = costs.drivers();
        this.table = smooth.study().covariates();
        this.earned = smooth.byAction().stream()
                .map(reward -> Vectors.product(reward, weights))
                .toList();
        this.minRows = minRows;
        int[] all = Vectors.allRows(weights.length);
        double ceiling = Arrays.stream(all)
                .mapToDouble(row ->
                        earned.stream().mapToDouble(own -> own[row]).max().orElseThrow())
                .sum();
        double deviation = Math.sqrt(noise.byAction().stream()
                .mapToDouble(own -> Vectors.variance(own, weights))
                .max()
                .orElseThrow());
        this.leastGain = Math.max(
                deviation * Arrays.stream(weights).average().orElseThrow(), LEAST_SHARE * (ceiling - most(all)));
    }

    /**
     * The tree's lower values must lie to the left.
     *
     * @param curves whether the rewards vary along the tree's own covariates; if not, it is only cut for the costs
     */
    SplitTree recut(RuleSet subgroups, boolean curves, int mostLeaves) {
        int[] all = Vectors.allRows(table.rowCount());
        SplitTree tree = SplitTree.of(subgroups);
        List<Column> columns = Stream.concat(
                        ordered(table, subgroups).stream()
                                .filter(column -> curves)
                                .map(Column::name),
                        drivers.stream())
                .distinct()
                .map(table::column)
                .toList();
        return grow(curves ? move(tree, all) : tree, all, columns, mostLeaves);
    }

    /** The columns on which some rule has a threshold. */
    static List<Column> ordered(Table table, RuleSet rules) {
        return rules.rules().stream()
                .flatMap(rule -> rule.conditions().stream())
                .filter(Recutting::isThreshold)
                .map(Condition::feature)
                .distinct()
                .map(table::column)
                .toList();
    }

    static boolean isThreshold(Condition condition) {
        return condition.operator() != Condition.Operator.IN && !condition.testsPresenceOnly();
    }

    private SplitTree move(SplitTree tree, int[] rows) {
        if (tree.isLeaf()) {
            return tree;
        }
        // A threshold that followed the cost would be taken for one of the effect.
        Condition condition = isThreshold(tree.condition())
                        && !drivers.contains(tree.condition().feature())
                ? moved(tree, rows)
                : tree.condition();
        Sides sides = Sides.of(condition, table, rows);
        return SplitTree.split(condition, move(tree.left(), sides.left()), move(tree.right(), sides.right()));
    }

    /** The best threshold while the leaves on both sides keep their actions. Two leaves alone may change theirs too. */
    private Condition moved(SplitTree tree, int[] rows) {
        Condition condition = tree.condition();
        Sides sides = Sides.of(condition, table, rows);
        double now = most(sides.left()) + most(sides.right());
        SortedRows sorted = new SortedRows(table.column(condition.feature()), rows);
        Optional<Cut> afresh = tree.depth() > 1 ? Optional.empty() : bestCut(condition.feature(), sorted, rows);
        if (afresh.isPresent() && afresh.get().reward() > now + leastGain) {
            return afresh.get().condition();
        }
        double[] ifLeft = under(tree.left(), sides.left(), rows);
        double[] ifRight = under(tree.right(), sides.right(), rows);
        double[] sums = sorted.leftSums(condition, row -> ifLeft[row] - ifRight[row]);
        double bar = sums[sorted.cutOf(condition)] + MOVE_SHARE * leastGain;
        return sorted
                .cuts(condition, minRows)
                .filter(cut -> sums[cut] > bar)
                .reduce((a, b) -> sums[b] > sums[a] ? b : a)
                .stream()
                .mapToObj(cut -> sorted.move(condition, cut))
                .filter(better -> SplitTree.split(better, tree.left(), tree.right()).route(table, rows).stream()
                        .allMatch(leaf -> leaf.length >= minRows))
                .findAny()
                .orElse(condition);
    }

    /** What each of a node's rows would earn down a branch, whose actions come from its own rows. */
    private double[] under(SplitTree branch, int[] own, int[] rows) {
        return branch.valuesOf(table, rows, own, leaf -> {
            double[] earnings = best(leaf);
            return row -> earnings[row];
        });
    }

    private SplitTree grow(SplitTree tree, int[] rows, List<Column> columns, int mostLeaves) {
        if (tree.isLeaf()) {
            double bar = most(rows) + leastGain;
            return columns.stream()
                    .filter(column -> mostLeaves > 1)
                    .flatMap(column -> cuts(column, rows))
                    .filter(cut -> cut.reward() > bar)
                    .max(Comparator.comparingDouble(Cut::reward))
                    .map(cut -> grow(SplitTree.split(cut.condition(), tree, tree), rows, columns, mostLeaves))
                    .or(() -> costTrees.stream()
                            .map(costTree -> follow(costTree, rows))
                            .filter(own -> own.leafCount() <= mostLeaves)
                            .max(Comparator.comparingDouble(own -> netEarnings(own, rows))))
                    .orElse(tree);
        }
        Sides sides = Sides.of(tree.condition(), table, rows);
        SplitTree left = grow(
                tree.left(), sides.left(), columns, mostLeaves - tree.right().leafCount());
        return SplitTree.split(
                tree.condition(), left, grow(tree.right(), sides.right(), columns, mostLeaves - left.leafCount()));
    }

    /** What pays of a cost's own tree. It finds a cheap corner or band, which no single cut would make worth treating. */
    private SplitTree follow(SplitTree costTree, int[] rows) {
        if (costTree.isLeaf()) {
            return costTree;
        }
        Sides sides = Sides.of(costTree.condition(), table, rows);
        if (sides.smaller() < minRows) {
            return follow(sides.left().length > sides.right().length ? costTree.left() : costTree.right(), rows);
        }
        SplitTree split = SplitTree.split(
                costTree.condition(), follow(costTree.left(), sides.left()), follow(costTree.right(), sides.right()));
        return netEarnings(split, rows) > netEarnings(SplitTree.LEAF, rows) ? split : SplitTree.LEAF;
    }

    private double netEarnings(SplitTree tree, int[] rows) {
        return tree.route(table, rows).stream()
                .mapToDouble(leaf -> most(leaf) - leastGain)
                .sum();
    }

    /** A column's best cut. Categories have one for each action, in the order of what they would gain by changing to it. */
    private Stream<Cut> cuts(Column column, int[] rows) {
        double[] now = best(rows);
        return earned.stream().limit(column.isCategorical() ? earned.size() : 1).flatMap(own -> {
            Ordering ordering = new Ordering(column, rows, Vectors.minus(own, now), weights);
            return bestCut(column.name(), ordering.sorted, rows)
                    .map(cut -> new Cut(ordering.restate(cut.condition()), cut.reward()))
                    .stream();
        });
    }

    /** Missing values go to the better side or, if there are none, to the larger. */
    private Optional<Cut> bestCut(String feature, SortedRows sorted, int[] rows) {
        double[] totals = earned.stream().mapToDouble(own -> total(own, rows)).toArray();
        Cut best = null;
        for (boolean missingLeft : sorted.missing.length > 0 ? List.of(true, false) : List.of(false)) {
            Condition any = Condition.lessThan(feature, 0).withMissing(missingLeft);
            List<double[]> sums = earned.stream()
                    .map(own -> sorted.leftSums(any, row -> own[row]))
                    .toList();
            for (int cut : sorted.cuts(any, minRows).toArray()) {
                double left = Double.NEGATIVE_INFINITY;
                double right = left;
                for (int action = 0; action < totals.length; action++) {
                    left = Math.max(left, sums.get(action)[cut]);
                    right = Math.max(right, totals[action] - sums.get(action)[cut]);
                }
                if (best == null || left + right > best.reward()) {
                    boolean larger = sorted.missing.length == 0 && 2 * cut >= rows.length;
                    best = new Cut(sorted.move(any, cut).withMissing(missingLeft || larger), left + right);
                }
            }
        }
        return Optional.ofNullable(best);
    }

    /** The earnings of the action that is best for these rows together. */
    private double[] best(int[] rows) {
        return earned.stream()
                .max(Comparator.comparingDouble(own -> total(own, rows)))
                .orElseThrow();
    }

    private double most(int[] rows) {
        return total(best(rows), rows);
    }

    private static double total(double[] values, int[] rows) {
        return IntStream.of(rows).mapToDouble(row -> values[row]).sum();
    }
}
