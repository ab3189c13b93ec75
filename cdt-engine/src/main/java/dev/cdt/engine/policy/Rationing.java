package dev.cdt.engine.policy;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SortedRows;
import dev.cdt.learn.rules.SplitTree;
import dev.cdt.learn.rules.Thresholds;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Spends what whole subgroups leave of a budget, on part of the subgroup that is next in line. Any part would do about as
 * well as the whole, so the cut may be on any covariate, and is no finding.
 */
final class Rationing {
    private static final int MOST_CUTS = 4;

    /** This share of a budget may stay unspent. */
    private static final double SLACK = 0.03;

    /** The mean of a standard normal's size: how many standard errors the better of two sides gains by chance. */
    private static final double LUCK = Math.sqrt(2 / Math.PI);

    /**
     * The rows on one side of a cut.
     *
     * @param merit their gain for its cost in the training rows, less what the choice of side or of categories would give by
     *     chance. By its total gain, the part with the fewest held-out rows would win, and the policy's value be biased
     */
    private record Part(Condition condition, boolean left, double cost, double merit) {}

    private final Planner planner;
    private final Planner.Margin margin;
    private final Table table;
    private final int minRows;

    /** For each used row, its part in the next step's cost and gain, and its weight. The last two are 0 in held-out rows. */
    private final double[] costs;

    private final double[] gains;
    private final double[] weights;

    Rationing(Planner planner, Planner.Margin margin, int minRows) {
        this.planner = planner;
        this.margin = margin;
        this.minRows = minRows;
        Budget budget = planner.budget;
        this.table = budget.design.covariates();
        this.costs = change(budget.spending, budget.design);
        this.gains = new double[costs.length];
        this.weights = new double[costs.length];
        Vectors.scatter(change(planner.training.byAction(), planner.training.study()), budget.trainingRows, gains);
        Vectors.scatter(planner.training.study().weights(), budget.trainingRows, weights);
    }

    /** Takes the test of whether a tree may be reported. Where no cut fits what is left, the nearest is cut again. */
    Planner.Plan spend(Predicate<SplitTree> allowed) {
        SplitTree tree = SplitTree.of(margin.plan().rules());
        int[] actions = margin.plan().actionsOf(table);
        int leaf = margin.next().subgroup();
        double left = planner.budget.limit - margin.plan().spent();
        for (int cuts = 0; cuts < MOST_CUTS && left > SLACK * planner.budget.limit; cuts++) {
            int[] rows = tree.route(table, Vectors.allRows(actions.length)).get(leaf);
            Optional<Part> found = best(tree, leaf, rows, left, allowed);
            if (found.isEmpty()) {
                break;
            }
            Part part = found.get();
            tree = cut(tree, leaf, part.condition());
            boolean fits = part.cost() <= left;
            if (fits) {
                Sides sides = Sides.of(part.condition(), table, rows);
                IntStream.of(part.left() ? sides.left() : sides.right())
                        .forEach(row -> actions[row] = margin.next().action());
                left -= part.cost();
            }
            leaf += part.left() == fits ? 1 : 0;
        }
        return planner.fill(tree.toRules(), actions);
    }

    /** Of the parts that use up what is left, the one that gains most. If there is none, the nearest in cost. */
    private Optional<Part> best(SplitTree tree, int leaf, int[] rows, double left, Predicate<SplitTree> allowed) {
        double slack = SLACK * planner.budget.limit;
        return table.columns().stream()
                .flatMap(column -> {
                    Ordering ordering = new Ordering(column, rows, gains, weights);
                    return (column.isCategorical() ? Stream.of(true) : Stream.of(true, false))
                            .flatMap(low -> part(column, ordering, low, left).stream());
                })
                .sorted(Comparator.<Part>comparingDouble(part ->
                                part.cost() <= left && part.cost() >= left - slack ? 0 : Math.abs(part.cost() - left))
                        .thenComparingDouble(part -> -part.merit()))
                .filter(part -> allowed.test(Trees.cut(tree, leaf, part.condition())))
                .findFirst();
    }

    /** The most rows from one end that fit, or else the fewest. Missing values stay out. Empty if they show no gain. */
    private Optional<Part> part(Column column, Ordering ordering, boolean low, double left) {
        SortedRows sorted = ordering.sorted;
        Condition any = Condition.lessThan(column.name(), 0);
        Function<IntToDoubleFunction, IntToDoubleFunction> inPart = quantity -> {
            double[] sums = sorted.leftSums(any, quantity);
            return cut -> low ? sums[cut] : sums[sums.length - 1] - sums[cut];
        };
        IntToDoubleFunction cost = inPart.apply(row -> costs[row]);
        IntToDoubleFunction gain = inPart.apply(row -> gains[row]);
        IntToDoubleFunction trainingCost = inPart.apply(row -> Math.signum(weights[row]) * costs[row]);
        IntToDoubleFunction count = inPart.apply(row -> Math.signum(weights[row]));
        double[] own = IntStream.concat(IntStream.of(sorted.present), IntStream.of(sorted.missing))
                .filter(row -> weights[row] > 0)
                .mapToDouble(row -> gains[row])
                .toArray();
        return sorted.cuts(any, 1)
                .filter(cut -> Math.min(count.applyAsDouble(cut), own.length - count.applyAsDouble(cut)) >= minRows)
                .boxed()
                .min(Comparator.<Integer, Boolean>comparing(cut -> cost.applyAsDouble(cut) > left)
                        .thenComparingDouble(cut -> Math.abs(cost.applyAsDouble(cut) - left)))
                .filter(cut -> gain.applyAsDouble(cut) > 0)
                .map(cut -> {
                    double size = count.applyAsDouble(cut);
                    double variance = Vectors.variance(own, Vectors.ones(own.length)) * size * (1 - size / own.length);
                    return new Part(
                            ordering.restate(sorted.move(any, cut).withMissing(!low)),
                            low,
                            cost.applyAsDouble(cut),
                            (gain.applyAsDouble(cut) - LUCK * Math.sqrt(variance * ordering.freedom()))
                                    / trainingCost.applyAsDouble(cut));
                });
    }

    /** The new threshold is shortened on all used rows, so that none crosses it and breaks the budget. */
    private SplitTree cut(SplitTree tree, int leaf, Condition condition) {
        List<Condition> path = Thresholds.shorten(
                        Trees.cut(tree, leaf, condition).toRules(), table)
                .rules()
                .get(leaf)
                .conditions();
        return Trees.cut(tree, leaf, path.get(path.size() - 1));
    }

    /** Each row's part in what the next step would add to the mean of some values by action. */
    private double[] change(List<double[]> values, Study rows) {
        double[] from = values.get(margin.plan().actions()[margin.next().subgroup()]);
        double[] to = values.get(margin.next().action());
        double[] own = rows.weights();
        double total = Arrays.stream(own).sum();
        return Vectors.of(own.length, row -> (to[row] - from[row]) * own[row] / total);
    }
}
