package dev.cdt.engine;

import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static dev.cdt.engine.ArmsTest.assertNear;
import static dev.cdt.engine.ArmsTrial.simulate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Policy;
import dev.cdt.engine.result.Result;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Budgets, costs that vary or were recorded as paid, and the value of the outcome. */
class SpendingTest {
    private static Cdt.Builder policy() {
        return ArmsTrial.quick().arms().policy(true).set("grf.trees", "50").set("nuisance.folds", "2");
    }

    @ParameterizedTest
    @CsvSource({"validated, cart", "validated, optimal", "paper, cart"})
    void aBudgetGoesToPartOfTheBestSubgroup(String recipe, String student) {
        Table table = simulate(1, 900, x -> new double[] {0, x[0] > 0 ? 3 : 1});
        Result result =
                policy().recipe(recipe).student(student).budget(0.2).build().fit(table);

        assertThat(result.policy().orElseThrow().spent()).isBetween(0.194, 0.2);
        assertThat(earned(result, row -> 1))
                .isCloseTo(result.policy().orElseThrow().spent(), within(1e-9));
        assertThat(earned(result, row -> table.column("x1").get(row) > 0 ? 3 : 1))
                .isGreaterThan(0.57);
        assertThat(result.warnings()).noneMatch(warning -> warning.contains("--budget"));
    }

    @Test
    void aCutForTheBudgetIsNoPartOfTheFinding() {
        Table table = simulate(2, 900, x -> new double[] {0, x[0] > 0 ? 3 : 1});
        Result result = policy().budget(0.2).build().fit(table);
        Result plain = policy().policy(false).build().fit(table);

        Policy.AddedCuts cuts = result.policy().orElseThrow().addedCuts().orElseThrow();
        assertThat(cuts.parts()).containsExactly(2, 3);
        assertThat(cuts.effectSubgroups()).isEqualTo(2);
        assertThat(cuts.effectFeatures()).containsExactly("x1");
        assertThat(result.best()).isEmpty();
        assertThat(result.validation().orElseThrow().found()).isTrue();
        for (String field : List.of("heterogeneity", "replication")) {
            assertThat(result.toDocument().get(field))
                    .isEqualTo(plain.toDocument().get(field));
        }

        Result flat = policy().budget(0.4).build().fit(simulate(3, 600, x -> new double[] {0, 1}));
        assertThat(flat.policy().orElseThrow().spent()).isBetween(0.388, 0.4);
        assertThat(flat.policy().orElseThrow().addedCuts().orElseThrow().effectSubgroups())
                .isEqualTo(1);
        assertThat(flat.validation().orElseThrow().found()).isFalse();
        assertThat(flat.heterogeneity()).isEmpty();
    }

    @Test
    void noBudgetGoesToThoseWhoLose() {
        Table table = simulate(4, 900, x -> new double[] {0, x[0] > 0 ? 2 : 0.5});
        Result result = policy().cost(1).budget(0.8).build().fit(table);

        assertThat(result.policy().orElseThrow().spent()).isBetween(0.45, 0.55);
        assertThat(result.policy().orElseThrow().addedCuts()).isEmpty();
        assertThat(result.warnings()).isEmpty();
    }

    @Test
    void categoriesAreCutAgainAndAgainToFitOrElseTheRestIsNamed() {
        Table drawn = simulate(5, 1200, x -> new double[] {0, 2});
        Table table = withText(
                withText(drawn, "g", row -> "g" + row % 2), "h", row -> row % 10 == 0 ? null : "h" + row / 2 % 4);

        assertThat(policy().covariates("g", "h")
                        .budget(0.13)
                        .build()
                        .fit(table)
                        .policy()
                        .orElseThrow()
                        .spent())
                .isBetween(0.095, 0.13);
        assertThat(policy().covariates("g").budget(0.13).build().fit(table).warnings())
                .anyMatch(warning -> warning.contains("no covariate cuts off"));
    }

    /** No half of the rows is cheap enough to treat, and the effect is the same for all. */
    @ParameterizedTest
    @ValueSource(strings = {"cart", "optimal"})
    void findsTheCheapCorner(String student) {
        Table drawn = simulate(6, 900, x -> new double[] {0, 2});
        Table regions = withText(drawn, "region", row -> "r" + row % 6);
        Table table =
                with(regions, "c", row -> row % 2 == 0 && drawn.column("x2").get(row) < 0 ? 0.5 : 9);
        Result result = policy().student(student).cost("c").build().fit(table);

        IntToDoubleFunction net = row -> 2 - table.column("c").get(row);
        assertThat(earned(result, net)).isGreaterThan(0.31);
        assertThat(result.policy().orElseThrow().addedCuts().orElseThrow().features())
                .containsExactlyInAnyOrder("region", "x2");
        assertThat(result.validation().orElseThrow().found()).isFalse();
    }

    @Test
    void cutsWhereARisingCostMeetsTheEffectAndNotOnACostThatNothingDrives() {
        Table drawn = simulate(7, 900, x -> new double[] {0, 2});
        Table table = with(drawn, "c", row -> Math.exp(drawn.column("x2").get(row)));
        assertThat(policy().cost("c").build().fit(table).subgroups())
                .hasSize(2)
                .first()
                .satisfies(cheap ->
                        assertThat(cheap.rule().conditions().get(0).threshold()).isCloseTo(Math.log(2), within(0.1)));

        SplittableRandom random = new SplittableRandom(7);
        assertThat(policy().cost("c")
                        .build()
                        .fit(with(drawn, "c", row -> 1.2 * Math.exp(random.nextGaussian())))
                        .subgroups())
                .hasSize(1);
    }

    /** The dear rows are the likelier to get an arm, and pay nothing in half of the cases. */
    @ParameterizedTest
    @ValueSource(doubles = {0, Double.NaN})
    void whatWasPaidSaysWhatEachArmWouldCost(double forControls) {
        Table drawn = simulate(8, 1800, x -> new double[] {0, 3, 2}, x -> new double[] {1, x[1] > 0 ? 2 : 1, 1});
        IntToDoubleFunction priceOfA = row -> drawn.column("x2").get(row) > 0 ? 4 : 0.5;
        Table table = with(drawn, "paid", row -> switch (drawn.column("z").text(row)) {
            case "a" -> 2 * (row % 2) * priceOfA.applyAsDouble(row);
            case "b" -> 1;
            default -> forControls;
        });
        Result result =
                policy().arms("all").observational(true).cost("paid").build().fit(table);

        assertThat(result.subgroups())
                .extracting(each -> each.action().orElseThrow())
                .containsExactly("a", "b");
        assertNear(result.policy().orElseThrow().value(), (2.5 + 1) / 2);
        assertThat(result.policy().orElseThrow().paid()).containsExactly("a", "b");
        assertThat(result.settled()).singleElement().asString().contains("read as what was paid");
    }

    @Test
    void nothingPaidForAHeldOutRowSwaysARuleButItsScatterIsInTheInterval() {
        Table drawn = ArmsTrial.withHoldout(simulate(9, 900, x -> new double[] {0, x[0] > 0 ? 4 : 2}));
        IntToDoubleFunction paid = row -> drawn.column("z").text(row).equals("none")
                ? 0
                : drawn.column("x2").get(row) > 0 ? 3 : 1;
        Cdt analysis = policy().holdoutColumn("h").cost("paid").budget(0.3).build();
        Result first = analysis.fit(with(drawn, "paid", paid));
        Result second =
                analysis.fit(with(drawn, "paid", row -> paid.applyAsDouble(row) * (row % 3 > 0 ? 1 : row % 2 * 40)));

        assertThat(rules(second)).hasSizeGreaterThan(2).isEqualTo(rules(first));
        assertThat(earned(second, row -> row)).isEqualTo(earned(first, row -> row));
        assertThat(earned(first, row -> drawn.column("x2").get(row) > 0 ? 1.5 : 0.5))
                .isCloseTo(0.3, within(0.02));
        assertThat(second.policy().orElseThrow().value().upper()).isNegative();
        assertThat(second.policy().orElseThrow().value().standardError())
                .isGreaterThan(10 * first.policy().orElseThrow().value().standardError());
    }

    /** Everyone costs 5 whatever their arm, so treating costs 1, and pays where x1 is positive. */
    @Test
    void aCostThatFollowsTheArmStopsAndTheAdviceLeadsToTheTruth() {
        Table drawn = simulate(10, 600, x -> new double[] {0, x[0] > 0 ? 3 : 0});
        Table table = with(
                drawn,
                "spent",
                row -> 5 + row % 3 + (drawn.column("z").text(row).equals("a") ? 1 : 0));

        assertThatThrownBy(() -> policy().cost("spent").build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("\"spent\", the cost, follows the arm", "net of it", "--accept cost");
        Table net = with(
                drawn,
                "y",
                row -> table.column("y").get(row) - table.column("spent").get(row));
        assertNear(policy().build().fit(net).policy().orElseThrow().value(), 1);
        assertThat(policy().cost("spent").accept("cost").build().fit(table).accepted())
                .containsExactly("cost");
    }

    @Test
    void aPriceMayDifferBetweenTheArmsThroughStrataOrConfounding() {
        Table drawn = simulate(11, 900, x -> new double[] {0, 2}, x -> new double[] {1, x[1] > 0 ? 2 : 0.5});
        Table table = withText(
                with(drawn, "c", row -> drawn.column("x2").get(row) > 0 ? 3 : 1),
                "site",
                row -> "s" + (drawn.column("x2").get(row) > 0));

        assertNear(
                policy().cost("c")
                        .strata("site")
                        .build()
                        .fit(table)
                        .policy()
                        .orElseThrow()
                        .value(),
                0.5);
        assertNear(
                policy().cost("c")
                        .observational(true)
                        .build()
                        .fit(table)
                        .policy()
                        .orElseThrow()
                        .value(),
                0.5);
    }

    @Test
    void aValuePutsTheOutcomeInTheMoneyOfTheCosts() {
        Table table = simulate(12, 600, x -> new double[] {0, x[0] > 0 ? -2 : -0.3});
        Result plain = policy().highIsBest(false).cost(1).build().fit(table);
        Result priced = policy().highIsBest(false).cost(50).value(50).build().fit(table);

        assertThat(priced.toDocument().get("subgroups"))
                .isEqualTo(plain.toDocument().get("subgroups"));
        Policy policy = priced.policy().orElseThrow();
        assertThat(policy.value().lower())
                .isCloseTo(50 * plain.policy().orElseThrow().value().lower(), within(1e-9));
        assertNear(policy.breakEven().orElseThrow(), 100);
        assertThat(policy.curve()).extracting(Policy.Point::share).containsExactly(policy.treatedShare(), 1.0);
        assertThat(policy.curve().get(0).value().estimate())
                .isEqualTo(policy.value().estimate());
        assertNear(policy.curve().get(1).value(), 50 * 1.15 - 50);
        assertThat(priced.targeting()
                        .orElseThrow()
                        .teacher()
                        .orElseThrow()
                        .autoc()
                        .estimate())
                .isCloseTo(
                        50
                                * plain.targeting()
                                        .orElseThrow()
                                        .teacher()
                                        .orElseThrow()
                                        .autoc()
                                        .estimate(),
                        within(1e-6));
    }

    /** The mean over all rows of what treating does, in those that the policy treats. */
    private static double earned(Result result, IntToDoubleFunction truth) {
        Column actions = result.usedRows().orElseThrow().column("action");
        return IntStream.range(0, actions.size())
                .mapToDouble(row -> actions.text(row).equals("none") ? 0 : truth.applyAsDouble(row))
                .average()
                .orElseThrow();
    }
}
