package dev.cdt.engine;

import static dev.cdt.engine.Analyses.features;
import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.ArmsTest.assertNear;
import static dev.cdt.engine.ArmsTest.refused;
import static dev.cdt.engine.ArmsTrial.crossed;
import static dev.cdt.engine.ArmsTrial.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Targeting;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PolicyTest {
    private static Cdt.Builder policy() {
        return ArmsTrial.quick().policy(true);
    }

    private static Cdt.Builder ofTwoArms() {
        return policy().arms();
    }

    /** The best rule earns 1.8 for half and 0.5 for a quarter. Arm a for everyone earns 0.3. */
    @ParameterizedTest
    @ValueSource(strings = {"cart", "optimal"})
    void findsTheBestRuleAndItsWorth(String student) {
        Table table = crossed(1, 2400);
        Result result =
                policy().student(student).cost(0.2).cost("b", 0.5).build().fit(table);
        assertActions(
                result,
                row -> table.column("x1").get(row) > 0
                        ? "a"
                        : table.column("x2").get(row) > 0 ? "b" : "none");
        Policy policy = result.policy().orElseThrow();
        assertThat(policy.single()).isEqualTo("a");
        assertNear(policy.value(), 1.025);
        assertNear(policy.gain(), 0.725);
        assertThat(policy.gain().standardError()).isLessThan(0.08);
        assertThat(result.targeting()).isEmpty();
    }

    @Test
    void theValueIsTheSubgroupsHeldOutEffectsLessTheirCost() {
        Table table = simulate(2, 900, x -> new double[] {0, x[0] > 0 ? 2 : 0});
        Result result = ofTwoArms().cost(0.5).build().fit(table);
        Subgroup helped = result.subgroups().get(1);
        double share =
                (helped.treated() + helped.control()) / (double) result.rows().holdout();
        assertThat(actions(result)).containsExactly("none", "a");
        assertThat(result.policy().orElseThrow().value().estimate())
                .isCloseTo(share * (helped.effect().estimate() - 0.5), within(1e-12));
        assertThat(result.policy().orElseThrow().breakEven().orElseThrow().estimate())
                .isCloseTo(helped.effect().estimate(), within(1e-12));
        assertThat(result.toDocument().get("overall"))
                .isEqualTo(ofTwoArms()
                        .policy(false)
                        .build()
                        .fit(table)
                        .toDocument()
                        .get("overall"));
    }

    @Test
    void whereLowIsBestACostStillCountsAgainstTreating() {
        Table table = simulate(3, 900, x -> new double[] {0, x[0] > 0 ? -2 : -0.3});
        Result result = ofTwoArms().highIsBest(false).cost(1).build().fit(table);
        assertActions(result, row -> table.column("x1").get(row) > 0 ? "a" : "none");
        assertNear(result.policy().orElseThrow().value(), 0.5);
        assertThat(result.targeting()
                        .orElseThrow()
                        .teacher()
                        .orElseThrow()
                        .autoc()
                        .lower())
                .isPositive();
    }

    @Test
    void oneActionForEveryoneGainsExactlyNothing() {
        Result result = policy().student("optimal").build().fit(simulate(4, 600, x -> new double[] {0, 1, 2}));
        assertThat(actions(result)).containsExactly("b");
        Policy policy = result.policy().orElseThrow();
        assertThat(List.of(
                        policy.gain().estimate(),
                        policy.gain().lower(),
                        policy.gain().upper()))
                .containsOnly(0.0);
        assertNear(policy.value(), 2);
    }

    /** Where x1 is positive the gain is 2 for a cost of 2, and elsewhere 0.8 for 0.2. */
    @Test
    void aBudgetGoesWhereItBuysMost() {
        Table drawn = simulate(5, 1500, x -> new double[] {0, x[0] > 0 ? 4 : 1});
        Table table = with(drawn, "price", row -> drawn.column("x1").get(row) > 0 ? 2 : 0.2);
        Policy cut = ofTwoArms()
                .cost("price")
                .budget(0.5)
                .build()
                .fit(table)
                .policy()
                .orElseThrow();
        assertThat(cut.spent()).isBetween(0.485, 0.5);
        assertNear(cut.value(), 0.4 + 0.45);

        Result result = ofTwoArms()
                .cost("price")
                .budget(0.95)
                .set("validation.recut", "false")
                .build()
                .fit(table);
        assertThat(actions(result)).containsExactly("a", "none");
        Policy policy = result.policy().orElseThrow();
        assertThat(policy.spent()).isCloseTo(0.1 / 1.1, within(0.02));
        assertThat(policy.singleShare()).isCloseTo(0.95, within(1e-9));
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("--budget allows 95%"));

        assertThat(actions(ofTwoArms().cost("price").budget(0).build().fit(table)))
                .containsOnly("none");
        assertThat(actions(ofTwoArms().cost("price").budget(1).build().fit(table)))
                .containsOnly("a");
    }

    /** The effect is x1, so least squares would cut near 0. */
    @ParameterizedTest
    @ValueSource(strings = {"cart", "optimal"})
    void aPolicyCutsWhereTheEffectMeetsTheCostOrTheBudgetRunsOut(String student) {
        Table table = simulate(6, 4000, x -> new double[] {0, x[0]});
        Result costly = ofTwoArms().student(student).cost(1).build().fit(table);
        assertThat(features(costly)).containsExactly("x1");
        assertThat(costly.policy().orElseThrow().treatedShare()).isBetween(0.1, 0.22);
        Policy poor = ofTwoArms()
                .student(student)
                .budget(0.25)
                .build()
                .fit(table)
                .policy()
                .orElseThrow();
        assertThat(poor.spent()).isBetween(0.18, 0.25);
    }

    /** The effect is -x1, and x1 is missing in a fifth of the rows. One cut of the effects would lie near 0. */
    @Test
    void aCutMovesToWhereTheActionChangesUnlessToldNotTo() {
        Table drawn = simulate(11, 3000, x -> new double[] {0, -x[0]});
        Table table = with(
                with(drawn, "w", row -> 1 + row % 3),
                "x1",
                row -> row % 5 == 0 ? Double.NaN : drawn.column("x1").get(row));
        Cdt.Builder builder =
                ofTwoArms().highIsBest(false).weight("w").cost(0.8).set("cart.maxDepth", "1");
        Result moved = builder.build().fit(table);
        assertThat(actions(moved)).containsExactly("none", "a");
        assertThat(threshold(moved)).isCloseTo(0.8, within(0.12));
        assertThat(threshold(builder.set("validation.recut", "false").build().fit(table)))
                .isLessThan(0.5);
    }

    /** Arm a is best where x1 is above both 0.5 and x2, and arm b likewise. */
    @Test
    void cutsAreAddedAlongADiagonalUpToTheMostSubgroups() {
        Table table = simulate(12, 3000, x -> new double[] {0, x[0] - 0.5, x[1] - 0.5});
        Result result = policy().build().fit(table);
        assertThat(features(result)).containsExactlyInAnyOrder("x1", "x2");
        Column actions = result.usedRows().orElseThrow().column("action");
        assertThat(IntStream.range(0, 3000)
                        .mapToDouble(row -> {
                            double a = table.column("x1").get(row) - 0.5;
                            double b = table.column("x2").get(row) - 0.5;
                            double earned = switch (actions.text(row)) {
                                case "a" -> a;
                                case "b" -> b;
                                default -> 0;
                            };
                            return Math.max(0, Math.max(a, b)) - earned;
                        })
                        .average()
                        .orElseThrow())
                // Treating no one would lose 0.37.
                .isLessThan(0.04);
        assertThat(policy().set("validation.maxSubgroups", "4")
                        .build()
                        .fit(table)
                        .subgroups())
                .hasSize(4);
    }

    @Test
    void aClearStepKeepsItsCut() {
        for (long seed = 20; seed < 30; seed++) {
            Table table = simulate(seed, 400, x -> new double[] {0, x[0] > 0 ? 2 : 0.2});
            assertThat(rules(ofTwoArms().cost(1).build().fit(table)))
                    .isEqualTo(rules(ofTwoArms().policy(false).build().fit(table)));
        }
    }

    /** Were arm b's rows scored by a model that knew arm a's subgroups, and a's own rows not, a would seem to give 9. */
    @Test
    void aSubgroupsRewardIsNotInflatedByHavingBeenFound() {
        Table table = simulate(13, 3600, x -> new double[] {0, x[0] > 0 ? 8 : 0, -1});
        assertThat(actions(policy().cost(8.5).build().fit(table))).containsExactly("none", "none");
    }

    /** For an effect of x1 the best AUTOC is 0.903, and that of one cut at 0 is 0.553. */
    @Test
    void theCurvesShowWhatATreeGivesUp() {
        Table table = simulate(7, 4000, x -> new double[] {0, x[0]});
        Targeting curves = ofTwoArms()
                .set("cart.maxDepth", "1")
                .build()
                .fit(table)
                .targeting()
                .orElseThrow();
        assertNear(curves.teacher().orElseThrow().autoc(), 0.903);
        assertNear(curves.tree().autoc(), 0.553);
        assertThat(curves.difference().orElseThrow().autoc().lower()).isPositive();
    }

    @Test
    void aColumnRanksTheHeldOutRowsIfItHasThem() {
        Table table = ArmsTrial.withHoldout(simulate(8, 900, x -> new double[] {0, x[0]}));
        Cdt analysis = ofTwoArms()
                .teacher("column")
                .set("column.name", "t")
                .holdoutColumn("h")
                .build();
        Result whole = analysis.fit(with(table, "t", table.column("x1")::get));
        assertNear(whole.targeting().orElseThrow().teacher().orElseThrow().autoc(), 0.903);
        Result partial = analysis.fit(with(
                table,
                "t",
                row -> row % 3 == 0 ? Double.NaN : table.column("x1").get(row)));
        assertThat(partial.targeting().orElseThrow().teacher()).isEmpty();
        assertThat(partial.warnings()).anyMatch(warning -> warning.contains("no targeting curve"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cart", "optimal"})
    void noHeldOutOutcomeSwaysAnAction(String student) {
        Table table = ArmsTrial.withHoldout(crossed(9, 900));
        Table other = with(
                table, "y", row -> (row % 3 == 0 ? -5 : 1) * table.column("y").get(row));
        Cdt analysis = policy().student(student).holdoutColumn("h").budget(0.6).build();
        Result first = analysis.fit(table);
        Result second = analysis.fit(other);
        assertThat(rules(second)).isEqualTo(rules(first));
        assertThat(actions(second)).contains("a", "none").isEqualTo(actions(first));
        assertThat(second.policy().orElseThrow().single())
                .isEqualTo(first.policy().orElseThrow().single());
        assertThat(second.policy().orElseThrow().value().upper()).isNegative();
    }

    @Test
    void badInputIsRefusedByName() {
        Table table = crossed(10, 300);
        refused(table, builder -> policy().cost("q", 1), "--cost names the arm \"q\"");
        refused(table, builder -> policy().cost("none", 1), "--cost names the control");
        refused(table, builder -> policy().cost("a", 1), "--cost is missing for the arm \"b\"");
        refused(
                with(table, "c", row -> row == 4 ? Double.NaN : 1),
                builder -> policy().cost("c"),
                "the cost, is missing in data row 5");
        refused(table, builder -> policy().cost("price"), "no column \"price\"");
        refused(table, builder -> policy().cost(-1), "--cost is -1");
        refused(table, builder -> policy().budget(1.5), "--budget is 1.5");
        refused(table, builder -> policy().budget(Double.NaN), "--budget is NaN");
        refused(table, builder -> builder.budget(0.5), "Add --policy");
        refused(table, builder -> builder.value(2), "--value bears only on a policy");
        refused(table, builder -> policy().value(0), "--value is 0");
        refused(table, builder -> policy().value(-2), "add --best low");
        refused(table, builder -> policy().value(Double.NaN), "--value is NaN");
        refused(
                with(table, "c", row -> table.column("z").text(row).equals("a") ? 1 : Double.NaN),
                builder -> policy().cost("c"),
                "which was treated");
        refused(table, builder -> ofTwoArms().recipe("whole"), "holds no rows out");
        refused(table, builder -> policy().student("rulefit").set("rulefit.trees", "30"), "rules that overlap");
    }

    private static double threshold(Result result) {
        return result.subgroups().get(0).rule().conditions().get(0).threshold();
    }

    private static List<String> actions(Result result) {
        return result.subgroups().stream()
                .map(subgroup -> subgroup.action().orElseThrow())
                .toList();
    }

    private static void assertActions(Result result, IntFunction<String> best) {
        Column actions = result.usedRows().orElseThrow().column("action");
        assertThat(IntStream.range(0, actions.size())
                        .filter(row -> !actions.text(row).equals(best.apply(row)))
                        .count())
                .isLessThan(actions.size() / 25);
    }
}
