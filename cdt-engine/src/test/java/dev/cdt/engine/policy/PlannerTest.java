package dev.cdt.engine.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plans for four subgroups and three actions, against all 81 that there are. */
class PlannerTest {
    private static final int ROWS = 400;
    private static final double ROUNDING = 1e-9;
    private static final RuleSet QUARTERS = SplitTree.split(Condition.lessThan("group", 1.5), stump(0.5), stump(2.5))
            .toRules();

    private static SplitTree stump(double threshold) {
        return SplitTree.split(Condition.lessThan("group", threshold), SplitTree.LEAF, SplitTree.LEAF);
    }

    /** Rows with unequal weights and costs. The first half of them are for training. */
    private record Problem(Study design, List<double[]> rewards, List<double[]> costs) {
        static Problem draw(long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] means = Vectors.of(12, cell -> 0.5 + random.nextGaussian());
            double[] prices = Vectors.of(12, cell -> 0.2 + random.nextDouble());
            Study design = Study.of(
                            Table.of(
                                    Column.numeric("group", Vectors.of(ROWS, row -> row % 4)),
                                    Column.numeric("x", Vectors.of(ROWS, row -> random.nextDouble()))),
                            Vectors.of(ROWS, row -> row / 4 % 2),
                            new double[ROWS])
                    .withWeights(Vectors.of(ROWS, row -> 0.5 + row % 4 * random.nextDouble()));
            return new Problem(
                    design,
                    byAction(ROWS / 2, (action, row) -> means[4 * action + row % 4] + random.nextGaussian()),
                    byAction(ROWS, (action, row) -> prices[4 * action + row % 4] * (0.5 + random.nextDouble())));
        }

        static List<double[]> byAction(int rows, ToDoubleBiFunction<Integer, Integer> value) {
            return IntStream.range(0, 3)
                    .mapToObj(action -> Vectors.of(rows, row -> action == 0 ? 0 : value.applyAsDouble(action, row)))
                    .toList();
        }

        Planner planner(@Nullable Double limit) {
            int[] training = Vectors.allRows(ROWS / 2);
            return new Planner(
                    new Rewards(design.select(training), rewards), new Budget(design, training, costs, limit), true);
        }

        double mean(List<double[]> values, IntUnaryOperator actionOfRow) {
            int rows = values.get(0).length;
            return Vectors.mean(
                    Vectors.of(rows, row -> values.get(actionOfRow.applyAsInt(row))[row]),
                    Arrays.copyOf(design.weights(), rows));
        }

        double spent(IntUnaryOperator actionOfRow) {
            return mean(costs, actionOfRow) / Math.max(mean(costs, row -> 1), mean(costs, row -> 2));
        }

        /** The most that any plan of whole subgroups earns within a limit. */
        double best(double limit) {
            int[] powers = {1, 3, 9, 27};
            return IntStream.range(0, 81)
                    .<IntUnaryOperator>mapToObj(code -> row -> code / powers[row % 4] % 3)
                    .filter(plan -> spent(plan) <= limit + ROUNDING)
                    .mapToDouble(plan -> mean(rewards, plan))
                    .max()
                    .orElseThrow();
        }

        /** Checks a plan's figures against the rows. */
        void audit(Planner.Plan plan, double limit) {
            int[] actions = plan.actionsOf(design.covariates());
            assertThat(plan.value()).isCloseTo(mean(rewards, row -> actions[row]), within(ROUNDING));
            assertThat(plan.spent())
                    .isCloseTo(spent(row -> actions[row]), within(ROUNDING))
                    .isLessThanOrEqualTo(limit + ROUNDING);
        }
    }

    @Test
    void withoutABudgetThePlanIsTheBestThereIs() {
        for (int seed = 0; seed < 20; seed++) {
            Problem problem = Problem.draw(seed);
            Planner.Plan plan = problem.planner(null).plan(QUARTERS);
            problem.audit(plan, Double.POSITIVE_INFINITY);
            assertThat(plan.value()).isCloseTo(problem.best(Double.POSITIVE_INFINITY), within(ROUNDING));
        }
    }

    /** Dantzig's bound: the steps that fit, and the share of the next that does, earn at least what any plan can. */
    @ParameterizedTest
    @ValueSource(doubles = {0.15, 0.4, 0.6})
    void aPlanKeepsItsBudgetAndIsWithinTwoPercentOfTheBestUnlessASubgroupIsToBeCut(double limit) {
        int cut = 0;
        for (int seed = 0; seed < 20; seed++) {
            Problem problem = Problem.draw(seed);
            Planner planner = problem.planner(limit);
            Planner.Plan plan = planner.plan(QUARTERS);
            problem.audit(plan, limit);
            Optional<Planner.Margin> margin = planner.margin(QUARTERS);
            if (margin.isEmpty()) {
                assertThat(plan.value()).isGreaterThanOrEqualTo(0.98 * problem.best(limit));
                continue;
            }
            cut++;
            Planner.Plan whole = margin.get().plan();
            Planner.Step next = margin.get().next();
            assertThat(whole.value()).isCloseTo(problem.best(whole.spent()), within(ROUNDING));
            assertThat(whole.value() + next.gain() * (limit - whole.spent()) / next.cost())
                    .isGreaterThanOrEqualTo(problem.best(limit) - ROUNDING);

            Planner.Plan rationed = new Rationing(planner, margin.get(), 1).spend(tree -> true);
            problem.audit(rationed, limit);
            assertThat(rationed.value()).isGreaterThanOrEqualTo(whole.value());
        }
        assertThat(cut).isPositive();
    }

    @Test
    void aBudgetForPartOfASubgroupGoesToThePartThatGainsMost() {
        Problem drawn = Problem.draw(1);
        Column x = drawn.design().covariates().column("x");
        Problem problem = new Problem(
                drawn.design(),
                Problem.byAction(ROWS / 2, (action, row) -> action == 1 ? 10 * x.get(row) : -1),
                Problem.byAction(ROWS, (action, row) -> 1));
        Planner planner = problem.planner(0.3);
        Planner.Plan plan =
                new Rationing(planner, planner.margin(RuleSets.EVERYONE).orElseThrow(), 10).spend(tree -> true);
        problem.audit(plan, 0.3);
        assertThat(plan.spent()).isGreaterThan(0.29);
        // The highest 30% of a uniform x have a mean of 0.85.
        assertThat(plan.value()).isCloseTo(0.3 * 8.5, within(0.4));
    }

    @Test
    void theSingleActionIsTheOneThatEarnsMostForTheShareThatTheBudgetBuys() {
        Problem problem = new Problem(
                Problem.draw(1).design(),
                Problem.byAction(ROWS / 2, (action, row) -> action),
                Problem.byAction(ROWS, (action, row) -> action == 1 ? 1 : 4));
        assertThat(problem.planner(null).single()).isEqualTo(new Planner.Single(2, 1));
        Planner.Single cheap = problem.planner(0.2).single();
        assertThat(cheap.action()).isEqualTo(1);
        assertThat(cheap.share()).isCloseTo(0.8, within(ROUNDING));
    }

    @Test
    void whereEveryArmIsFreeABudgetCountsPeople() {
        Budget budget =
                new Budget(Problem.draw(1).design(), new int[] {0}, Problem.byAction(ROWS, (action, row) -> 0), 0.5);
        assertThat(budget.spending).extracting(spending -> spending[0]).containsExactly(0.0, 1.0, 1.0);
    }
}
