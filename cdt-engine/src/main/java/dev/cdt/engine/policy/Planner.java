package dev.cdt.engine.policy;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.subgroups.SplitTree;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses actions. It has the rewards of the training rows alone; of the other rows it knows only where they fall and
 * what they cost, so that a budget holds for all of them.
 */
public final class Planner {
    private static final int PRICE_STEPS = 12;
    private static final double ROUNDING = 1e-9;

    /**
     * An action for each subgroup.
     *
     * @param value the mean reward in the training rows
     * @param spent as a share of what it would cost to give everyone the dearest arm
     * @param wanted what it would have spent without a budget
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Plan(RuleSet rules, int[] actions, double value, double spent, double wanted) {}

    /** One action for everyone, or for the random share of them that a budget pays for. */
    public record Single(int action, double share) {}

    private final Rewards training;
    private final int[] trainingRows;
    private final Table covariates;
    private final double[] weights;

    /** By action, each used row's cost, in a unit in which the dearest action's mean is 1. */
    private final List<double[]> spending;

    private final double budget;

    /** Takes all used rows as a design, with every outcome set to 0. If every arm is free, a budget counts people. */
    public Planner(Rewards training, int[] trainingRows, Study design, Costs costs, @Nullable Double budget) {
        this.training = training;
        this.trainingRows = trainingRows;
        this.covariates = design.covariates();
        this.weights = design.weights();
        this.budget = budget == null ? Double.POSITIVE_INFINITY : budget + ROUNDING;
        double dearest = costs.byArm().stream()
                .mapToDouble(cost -> Vectors.mean(cost, weights))
                .max()
                .orElseThrow();
        spending = IntStream.range(0, costs.byArm().size())
                .mapToObj(arm -> Vectors.of(
                        weights.length, row -> dearest > 0 ? costs.byArm().get(arm)[row] / dearest : Math.min(1, arm)))
                .toList();
    }

    /** Each subgroup's best action. If they cost too much, steps are taken by their gain for each unit of cost, while any fits. */
    public Plan plan(RuleSet rules) {
        return plan(rules, training.byAction());
    }

    /**
     * The best plan among a student's policy trees. Under a budget each unit of cost gets a further price, which bisection
     * raises until a tree asks for no more than there is.
     */
    public Optional<Plan> search(Function<List<double[]>, Optional<RuleSet>> grow) {
        Optional<Plan> free = grow.apply(training.byAction()).map(this::plan);
        if (free.isEmpty() || free.get().wanted() <= budget) {
            return free;
        }
        Plan best = free.get();
        // The price is the tangent of an angle, on the scale of the rewards, so that it needs no upper bound.
        double scale = training.byAction().stream()
                .mapToDouble(reward ->
                        Math.sqrt(Vectors.variance(reward, training.study().weights()))
                                + Math.abs(Vectors.mean(reward, training.study().weights())))
                .max()
                .orElseThrow();
        double low = 0;
        double high = Math.PI / 2;
        for (int step = 0; step < PRICE_STEPS; step++) {
            double angle = (low + high) / 2;
            List<double[]> priced = IntStream.range(0, spending.size())
                    .mapToObj(arm -> Vectors.along(
                            training.byAction().get(arm),
                            Vectors.select(spending.get(arm), trainingRows),
                            -scale * StrictMath.tan(angle)))
                    .toList();
            RuleSet tree = grow.apply(priced).orElseThrow();
            Plan plan = plan(tree);
            best = plan.value() > best.value() ? plan : best;
            if (plan(tree, priced).wanted() > budget) {
                low = angle;
            } else {
                high = angle;
            }
        }
        return Optional.of(best);
    }

    /** The single action that the training rows favour. */
    public Single single() {
        double[] gains = gains(Distillation.EVERYONE, training.byAction())[0];
        return IntStream.range(0, gains.length)
                .mapToObj(action -> {
                    double cost = Vectors.mean(spending.get(action), weights);
                    return new Single(action, cost <= budget ? 1 : (budget - ROUNDING) / cost);
                })
                .max(Comparator.comparingDouble(single -> single.share() * gains[single.action()]))
                .orElseThrow();
    }

    private Plan plan(RuleSet rules, List<double[]> rewards) {
        double[][] gains = gains(rules, rewards);
        double[][] costs = shares(rules, covariates, weights, spending);
        int[] actions = Arrays.stream(gains)
                .mapToInt(own -> IntStream.range(0, own.length)
                        .reduce((a, b) -> own[b] > own[a] ? b : a)
                        .orElseThrow())
                .toArray();
        double wanted = total(costs, actions);
        if (wanted > budget) {
            Arrays.fill(actions, 0);
            boolean stepped = true;
            while (stepped) {
                stepped = step(actions, gains, costs);
            }
        }
        return new Plan(rules, actions, total(gains, actions), total(costs, actions), wanted);
    }

    /** Changes the one subgroup's action that gains most for its cost, among the changes that gain and fit. */
    private boolean step(int[] actions, double[][] gains, double[][] costs) {
        double left = budget - total(costs, actions);
        int subgroup = -1;
        int action = 0;
        double best = 0;
        for (int g = 0; g < actions.length; g++) {
            for (int a = 0; a < gains[g].length; a++) {
                double gain = gains[g][a] - gains[g][actions[g]];
                double cost = Math.max(0, costs[g][a] - costs[g][actions[g]]);
                if (gain > 0 && cost <= left && gain / cost > best) {
                    best = gain / cost;
                    subgroup = g;
                    action = a;
                }
            }
        }
        if (subgroup >= 0) {
            actions[subgroup] = action;
        }
        return subgroup >= 0;
    }

    private double[][] gains(RuleSet rules, List<double[]> rewards) {
        return shares(rules, training.study().covariates(), training.study().weights(), rewards);
    }

    /** By subgroup and action, its rows' part of a value's mean over all the rows. */
    private static double[][] shares(RuleSet rules, Table table, double[] weights, List<double[]> values) {
        double total = Arrays.stream(weights).sum();
        return SplitTree.of(rules).route(table, Vectors.allRows(weights.length)).stream()
                .map(rows -> values.stream()
                        .mapToDouble(value ->
                                Vectors.dot(Vectors.select(value, rows), Vectors.select(weights, rows)) / total)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double total(double[][] bySubgroup, int[] actions) {
        return IntStream.range(0, actions.length)
                .mapToDouble(g -> bySubgroup[g][actions[g]])
                .sum();
    }
}
