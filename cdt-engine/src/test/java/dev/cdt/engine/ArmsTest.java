package dev.cdt.engine;

import static dev.cdt.engine.Analyses.features;
import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static dev.cdt.engine.ArmsTrial.crossed;
import static dev.cdt.engine.ArmsTrial.quick;
import static dev.cdt.engine.ArmsTrial.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.name.Names;
import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.discovery.ValidatedRecipe;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.ArmEffect;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArmsTest {
    @ParameterizedTest
    @ValueSource(strings = {"cart", "optimal"})
    void oneTreeHasEachArmsModerator(String student) {
        Table table = crossed(2, 1800);
        Result result = quick().student(student).build().fit(table);
        assertThat(features(result)).containsExactlyInAnyOrder("x1", "x2");
        assertThat(result.subgroups()).hasSize(4);
        assertThat(result.toDocument()).containsEntry("formatVersion", 3L);
        assertThat(result.arms()).extracting(Arm::name).containsExactly("a", "b");
        assertThat(result.rows().control()
                        + result.arms().stream().mapToLong(Arm::rows).sum())
                .isEqualTo(1800);
        assertThat(result.evidence().orElseThrow().covariates().subList(0, 2))
                .extracting(each -> each.feature() + each.arm().orElseThrow())
                .containsExactlyInAnyOrder("x1a", "x2b");
        for (Subgroup subgroup : result.subgroups()) {
            int[] rows = subgroup.rule().rows(table);
            assertNear(subgroup.arms().get(0).effect(), mean(table, "x1", rows, 2));
            assertNear(subgroup.arms().get(1).effect(), mean(table, "x2", rows, 1));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"cart", "optimal"})
    void aModeratorThatTheArmsShareIsSplitOnOnce(String student) {
        Result result =
                quick().student(student).build().fit(simulate(2, 2400, x -> Vectors.of(4, arm -> x[0] > 0 ? arm : 0)));
        assertThat(result.subgroups()).hasSize(2);
    }

    @Test
    void aDifferenceInMeansIsOfTheHeldOutRowsOfOneArmAndTheControl() {
        Table table = crossed(3, 900);
        Result result = quick().estimator("dim").build().fit(table);
        Table rows = result.usedRows().orElseThrow();
        for (Subgroup subgroup : result.subgroups()) {
            int[] heldOut = Arrays.stream(subgroup.rule().rows(table))
                    .filter(row -> rows.column("split").text(row).equals("holdout"))
                    .toArray();
            for (ArmEffect arm : subgroup.arms()) {
                double[] treated = outcomes(table, heldOut, arm.arm());
                assertThat(arm.treated()).isEqualTo(treated.length);
                assertThat(arm.effect().estimate())
                        .isCloseTo(average(treated) - average(outcomes(table, heldOut, "none")), within(1e-12));
            }
        }
    }

    /** The recipe here finds nothing in a weak arm until it has the whole level. */
    @Test
    void anArmWithSubgroupsLeavesItsShareOfTheLevelToTheOthers() {
        List<Double> levels = new ArrayList<>();
        Recipe spy = first -> {
            levels.add(first.level());
            boolean strong = Vectors.mean(
                            first.scores().effects(), first.scores().study().weights())
                    > 3;
            return strong || first.level() > 0.04
                    ? new ValidatedRecipe().discover(first)
                    : new Recipe.Findings(first, RuleSet.partition(List.of(Rule.of())));
        };
        Cdt analysis = quick().recipe("spy")
                .override(binder -> binder.bind(Recipe.class)
                        .annotatedWith(Names.named("spy"))
                        .toInstance(spy))
                .build();
        assertThat(features(analysis.fit(simulate(14, 1200, x ->
                        new double[] {0, x[0] > 0 ? 6 : 4, x[1] > 0 ? 1 : 0}))))
                .containsExactlyInAnyOrder("x1", "x2");
        assertThat(levels).hasSize(3).last().matches(level -> Math.abs(level - 0.05) < 1e-12);
        levels.clear();
        assertThat(features(analysis.fit(simulate(14, 1200, x -> new double[] {0, 5, x[1] > 0 ? 1 : 0}))))
                .isEmpty();
        assertThat(levels).hasSize(2);
    }

    @Test
    void theArmsShareOneLevelAndOneTest() {
        List<Double> levels = new ArrayList<>();
        Recipe spy = first -> {
            levels.add(first.level());
            return new Recipe.Findings(first, RuleSet.partition(List.of(Rule.of())));
        };
        Table table = simulate(4, 600, x -> new double[] {0, 1, 2, 3, 4});
        Cdt analysis = quick().recipe("spy")
                .override(binder -> binder.bind(Recipe.class)
                        .annotatedWith(Names.named("spy"))
                        .toInstance(spy))
                .build();
        Result all = analysis.fit(table);
        assertThat(levels).hasSize(4).allMatch(level -> Math.abs(Math.pow(1 - level, 4) - 0.95) < 1e-12);
        assertThat(all.validation().orElseThrow().level()).isEqualTo(0.05);
        double least = all.arms().stream()
                .mapToDouble(arm -> analysis.toBuilder()
                        .arms(arm.name())
                        .build()
                        .fit(table)
                        .evidence()
                        .orElseThrow()
                        .p())
                .min()
                .orElseThrow();
        assertThat(all.evidence().orElseThrow().p()).isCloseTo(1 - Math.pow(1 - least, 4), within(1e-9));
    }

    /** Arm b takes the rows in which a works best, so the rows of a and the control alone would give about 0.55. */
    @Test
    void inObservationalDataEachEffectIsForEveryone() {
        Table table = simulate(5, 5000, x -> new double[] {0, 1 + x[0], -1}, x ->
                new double[] {1, Math.exp(0.6 * x[2]), 2 * Math.exp(x[0])});
        Result result = quick().observational(true).build().fit(table);
        assertNear(result.arms().get(0).overall(), 1);
        assertNear(result.arms().get(1).overall(), -1);
        assertThat(result.arms().get(0).overall().standardError()).isLessThan(0.07);
        int[] all = Vectors.allRows(5000);
        assertThat(result.arms().get(0).unadjusted().estimate())
                .isCloseTo(average(outcomes(table, all, "a")) - average(outcomes(table, all, "none")), within(1e-9));
        assertThat(result.arms()).allMatch(arm -> arm.overlap().isPresent());
    }

    /** In one stratum arm b has most of the rows, and arm a an effect of 2. In the other, a has none. */
    @Test
    void strataCountByAllTheirRows() {
        Table drawn = simulate(6, 2000, x -> new double[] {0, x[3] > 0 ? 2 : 0, 1}, x ->
                new double[] {1, 1, x[3] > 0 ? 6 : 1});
        Table table = withText(
                drawn, "site", row -> row == 0 ? "lone" : drawn.column("x4").get(row) > 0 ? "north" : "south");
        Result result = quick().strata("site").exclude("x4").build().fit(table);
        assertNear(result.arms().get(0).overall(), 1);
        assertNear(result.arms().get(0).unadjusted(), 1);
        assertThat(result.rows().oneArmStrata()).isEqualTo(1);
    }

    @Test
    void takesClustersWeightsAndOverlappingRulesAtAnyThreadCount() {
        Table table = with(with(crossed(7, 900), "w", row -> 1 + row % 3), "k", row -> row % 150);
        Cdt.Builder builder =
                quick().cluster("k").weight("w").student("rulefit").set("rulefit.trees", "30");
        Result result = builder.threads(1).build().fit(table);
        assertThat(features(result)).contains("x1", "x2");
        assertThat(result.subgroups().get(0).arms())
                .allMatch(arm -> arm.contrast().isPresent());
        assertThat(builder.threads(3).build().fit(table).toDocument()).isEqualTo(result.toDocument());
    }

    @Test
    void noHeldOutOutcomeSwaysTheTree() {
        Table table = ArmsTrial.withHoldout(crossed(8, 900));
        Table other = with(
                table,
                "y",
                row -> row % 3 == 0
                        ? -3 * table.column("y").get(row)
                        : table.column("y").get(row));
        Cdt analysis = quick().holdoutColumn("h").build();
        assertThat(rules(analysis.fit(other))).hasSizeGreaterThan(2).isEqualTo(rules(analysis.fit(table)));
    }

    @Test
    void takesTenArmsOrThoseListed() {
        Table table = simulate(9, 1100, x -> Vectors.of(11, arm -> arm));
        refused(table, builder -> builder, "11 arms");
        Result result = quick().arms("i", "h", "g", "f", "e", "d", "c", "b", "A")
                .set("nuisance.folds", "2")
                .build()
                .fit(table);
        assertThat(result.rows().otherArms()).isPositive();
        for (int k = 0; k < 9; k++) {
            assertNear(result.arms().get(k).overall(), 9 - k);
        }
    }

    @Test
    void oneArmsFaultIsNamed() {
        Table table = crossed(10, 600);
        Column arms = table.column("z");
        refused(
                withText(table, "z", row -> row < 5 ? "rare" : arms.text(row)),
                builder -> builder,
                "Arm \"rare\" is too small: it has 5 rows");
        refused(
                with(table, "took", row -> arms.text(row).equals("b") ? 1 : 0),
                builder -> builder,
                "Arm \"b\": Column \"took\" gives away");
        refused(
                with(table, "h", row -> row % 3 == 0 && !arms.text(row).equals("b") ? 1 : 0),
                builder -> builder.holdoutColumn("h"),
                "Arm \"b\": Too few held-out rows");
        Table lost = with(
                table,
                "y",
                row -> arms.text(row).equals("b") && row % 2 == 0
                        ? Double.NaN
                        : table.column("y").get(row));
        assertThat(quick().build().fit(lost).caveats())
                .anyMatch(caveat -> caveat.startsWith("Arm \"b\": Missingness differs"));
    }

    @Test
    void whatCannotBeDoneIsRefusedByName() {
        Table table = crossed(11, 100);
        refused(table, Cdt.Builder::arms, "--arms all");
        refused(table, builder -> builder.arms("a", "q"), "--arms is \"q\"");
        refused(table, builder -> builder.arms("none"), "1 arm with the control");
        refused(table, builder -> builder.treated("a"), "--arms and --treated");
        refused(table, builder -> builder.recipe("whole"), "Drop --arms");
        refused(table, builder -> builder.propensity(0.3), "--propensity");
        refused(table, builder -> builder.event("x1"), "--event");
        refused(table, builder -> builder.observational(true).target("treated"), "--target");
        refused(table, builder -> Analyses.quick().arms("all"), "--control");
    }

    static void refused(Table table, UnaryOperator<Cdt.Builder> change, String message) {
        assertThatThrownBy(() -> change.apply(quick()).build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    static void assertNear(Effect effect, double truth) {
        assertThat(effect.estimate()).isCloseTo(truth, within(3.5 * effect.standardError()));
    }

    private static double mean(Table table, String moderator, int[] rows, double wherePositive) {
        return average(Vectors.of(rows.length, i -> table.column(moderator).get(rows[i]) > 0 ? wherePositive : -1));
    }

    private static double[] outcomes(Table table, int[] rows, String arm) {
        return Arrays.stream(rows)
                .filter(row -> table.column("z").text(row).equals(arm))
                .mapToDouble(table.column("y")::get)
                .toArray();
    }

    private static double average(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }
}
