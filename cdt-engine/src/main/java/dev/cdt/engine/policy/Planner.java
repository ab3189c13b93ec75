package dev.cdt.engine.policy;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.SplitTree;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Chooses actions. It has the rewards of the training rows alone; of the other rows it knows only where they fall and what
 * they can be expected to cost, so that a budget holds for all of them.
 */
public final class Planner {
    private static final int PRICE_STEPS = 12;

    /** Treating part of a subgroup takes a further cut, which must be worth this share of the policy's value. */
    private static final double LEAST_GAIN = 0.02;

    /**
     * An action for each subgroup.
     *
     * @param value the mean reward in the training rows
     * @param spent as a share of what it would cost to give everyone the dearest arm
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Plan(RuleSet rules, int[] actions, double value, double spent) {
        /** The action of each of a table's rows. */
        public int[] actionsOf(Table table) {
            return IntStream.of(SplitTree.of(rules).leafOfRow(table, Vectors.allRows(table.rowCount())))
                    .map(leaf -> actions[leaf])
                    .toArray();
        }
    }

    /** One action for everyone, or for the random share of them that a budget pays for. */
    public record Single(int action, double share) implements Serializable {}

    /** A change of one subgroup's action, with what it adds to the value and to the spending. */
    record Step(int subgroup, int action, double gain, double cost) {}

    /** Where a budget runs out: the steps that gain most for their cost, and the next, which does not fit. */
    record Margin(Plan plan, Step next) {}

    final Rewards training;
    final Budget budget;
    private final boolean divides;

    /** The last argument says whether a subgroup that the budget cannot pay for will be cut. */
    Planner(Rewards training, Budget budget, boolean divides) {
        this.training = training;
        this.budget = budget;
        this.divides = divides;
    }

    /** Each subgroup's best action. If they cost too much, steps are taken by their gain for each unit of cost, while any fits. */
    Plan plan(RuleSet rules) {
        Ledger ledger = new Ledger(rules, training);
        Plan wanted = ledger.wanted();
        return budget.allows(wanted.spent()) ? wanted : ledger.fill(new int[wanted.actions().length]);
    }

    /** The plan that gives the used rows these actions, which must be alike within each subgroup. */
    Plan plan(RuleSet rules, int[] actionOfRow) {
        return new Ledger(rules, training).plan(bySubgroup(rules, actionOfRow));
    }

    /** That plan, and then whatever steps still fit. */
    Plan fill(RuleSet rules, int[] actionOfRow) {
        return new Ledger(rules, training).fill(bySubgroup(rules, actionOfRow));
    }

    /** Empty unless part of a subgroup would be clearly better than any plan of whole ones. */
    Optional<Margin> margin(RuleSet rules) {
        Ledger ledger = new Ledger(rules, training);
        int[] actions = new int[rules.rules().size()];
        for (Optional<Step> step = ledger.best(actions, any -> true);
                step.isPresent();
                step = ledger.best(actions, any -> true)) {
            Margin margin = new Margin(ledger.plan(actions), step.get());
            if (!budget.allows(margin.plan().spent() + step.get().cost())) {
                return Optional.of(margin)
                        .filter(own -> worth(own) > plan(rules).value());
            }
            actions[step.get().subgroup()] = step.get().action();
        }
        return Optional.empty();
    }

    /**
     * The best of the trees that are grown for a price on spending. Under a budget, bisection raises that price from 0 until
     * a tree asks for no more than there is.
     */
    Optional<RuleSet> search(DoubleFunction<Optional<RuleSet>> grow) {
        Optional<RuleSet> free = grow.apply(0);
        if (free.isEmpty()
                || budget.allows(new Ledger(free.get(), training).wanted().spent())) {
            return free;
        }
        RuleSet best = free.get();
        double most = worth(best);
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
            double price = scale * StrictMath.tan(angle);
            RuleSet tree = grow.apply(price).orElseThrow();
            double worth = worth(tree);
            if (worth > most) {
                best = tree;
                most = worth;
            }
            if (budget.allows(new Ledger(tree, priced(price)).wanted().spent())) {
                high = angle;
            } else {
                low = angle;
            }
        }
        return Optional.of(best);
    }

    /** The training rows' rewards, less a price on what they spend. */
    Rewards priced(double price) {
        return training.less(price, Rewards.select(budget.spending, budget.trainingRows));
    }

    /** The single action that the training rows favour. */
    Single single() {
        Ledger ledger = new Ledger(RuleSets.EVERYONE, training);
        return IntStream.range(0, ledger.gains[0].length)
                .mapToObj(action -> new Single(action, budget.share(ledger.costs[0][action])))
                .max(Comparator.comparingDouble(single -> single.share() * ledger.gains[0][single.action()]))
                .orElseThrow();
    }

    /**
     * Treating one subgroup after another: first those that the plan treats, then the others with their best arm, and within
     * each kind by their mean reward.
     */
    List<Step> sequence(Plan plan) {
        Ledger ledger = new Ledger(plan.rules(), training);
        Study study = training.study();
        double[][] sizes = shares(plan.rules(), study, List.of(Vectors.ones(study.rowCount())));
        return IntStream.range(0, sizes.length)
                .mapToObj(g -> {
                    int action = plan.actions()[g] > 0 ? plan.actions()[g] : highest(ledger.gains[g], 1);
                    return new Step(g, action, ledger.gains[g][action], ledger.costs[g][action]);
                })
                .sorted(Comparator.<Step, Boolean>comparing(step -> plan.actions()[step.subgroup()] == 0)
                        .thenComparingDouble(step -> -step.gain() / sizes[step.subgroup()][0]))
                .toList();
    }

    /** What a tree can be made to earn within the budget. */
    private double worth(RuleSet rules) {
        return margin(rules)
                .filter(margin -> divides)
                .map(this::worth)
                .orElseGet(() -> plan(rules).value());
    }

    private double worth(Margin margin) {
        double share = (budget.limit - margin.plan().spent()) / margin.next().cost();
        return (1 - LEAST_GAIN) * (margin.plan().value() + share * margin.next().gain());
    }

    private int[] bySubgroup(RuleSet rules, int[] actionOfRow) {
        return SplitTree.of(rules).route(budget.design.covariates(), Vectors.allRows(actionOfRow.length)).stream()
                .mapToInt(rows -> actionOfRow[rows[0]])
                .toArray();
    }

    private static int highest(double[] gains, int first) {
        return IntStream.range(first, gains.length)
                .reduce((a, b) -> gains[b] > gains[a] ? b : a)
                .orElseThrow();
    }

    /** By subgroup and action, its rows' part of a value's mean over all the rows. */
    private static double[][] shares(RuleSet rules, Study study, List<double[]> values) {
        double[] weights = study.weights();
        double total = Arrays.stream(weights).sum();
        return SplitTree.of(rules).route(study.covariates(), Vectors.allRows(weights.length)).stream()
                .map(rows -> values.stream()
                        .mapToDouble(value ->
                                Vectors.dot(Vectors.select(value, rows), Vectors.select(weights, rows)) / total)
                        .toArray())
                .toArray(double[][]::new);
    }

    /** What each action would gain and spend in each subgroup. */
    private final class Ledger {
        private final RuleSet rules;
        private final double[][] gains;
        private final double[][] costs;

        Ledger(RuleSet rules, Rewards rewards) {
            this.rules = rules;
            this.gains = shares(rules, rewards.study(), rewards.byAction());
            this.costs = shares(rules, budget.design, budget.spending);
        }

        /** The plan without a budget. */
        Plan wanted() {
            return plan(Arrays.stream(gains).mapToInt(own -> highest(own, 0)).toArray());
        }

        Plan fill(int[] actions) {
            Predicate<Step> fits = step -> budget.allows(total(costs, actions) + step.cost());
            for (Optional<Step> step = best(actions, fits); step.isPresent(); step = best(actions, fits)) {
                actions[step.get().subgroup()] = step.get().action();
            }
            return plan(actions);
        }

        /** The step that gains most for its cost, among those that gain and are allowed. */
        Optional<Step> best(int[] actions, Predicate<Step> allowed) {
            return IntStream.range(0, actions.length)
                    .boxed()
                    .flatMap(g -> IntStream.range(0, gains[g].length)
                            .mapToObj(a -> new Step(
                                    g,
                                    a,
                                    gains[g][a] - gains[g][actions[g]],
                                    Math.max(0, costs[g][a] - costs[g][actions[g]]))))
                    .filter(step -> step.gain() > 0 && allowed.test(step))
                    .max(Comparator.comparingDouble(step -> step.gain() / step.cost()));
        }

        Plan plan(int[] actions) {
            return new Plan(rules, actions.clone(), total(gains, actions), total(costs, actions));
        }

        private double total(double[][] bySubgroup, int[] actions) {
            return IntStream.range(0, actions.length)
                    .mapToDouble(g -> bySubgroup[g][actions[g]])
                    .sum();
        }
    }
}
