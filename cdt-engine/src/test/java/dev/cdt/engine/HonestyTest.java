package dev.cdt.engine;

import static dev.cdt.engine.Analyses.INSTALLED;
import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.step;
import static dev.cdt.engine.Analyses.teacher;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HonestyTest {
    private static Table messy() {
        Table table = step(1, 600).table();
        SplittableRandom random = new SplittableRandom(1);
        table = withText(table, "site", row -> "site " + random.nextInt(5));
        table = with(table, "gaps", row -> row % 7 == 0 ? Double.NaN : random.nextGaussian());
        table = with(table, "w", row -> 1 + random.nextDouble());
        return with(table, "clinic", row -> row % 120);
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "validated"})
    void theNumbersAreTheSameAtAnyThreadCount(String recipe) {
        Cdt.Builder builder =
                quick().recipe(recipe).weight("w").cluster("clinic").observational(true);
        Result one = builder.threads(1).build().fit(messy());
        assertThat(one.subgroups()).hasSizeGreaterThan(1);
        for (int threads : new int[] {2, 4}) {
            Result more = builder.threads(threads).build().fit(messy());
            assertThat(more.toDocument()).isEqualTo(one.toDocument());
            assertThat(more.usedRows().orElseThrow().column("teacher_effect").toArray())
                    .isEqualTo(one.usedRows()
                            .orElseThrow()
                            .column("teacher_effect")
                            .toArray());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "validated"})
    void heldOutOutcomesChangeNoRule(String recipe) {
        Table table = messy();
        Cdt analysis = quick().recipe(recipe).build();
        Result before = analysis.fit(table);
        Column split = before.usedRows().orElseThrow().column("split");
        Result after = analysis.fit(with(
                table,
                "y",
                row -> split.text(row).equals("holdout")
                        ? 50 * table.column("z").get(row) * table.column("x4").get(row) + row
                        : table.column("y").get(row)));
        assertThat(rules(after)).hasSizeGreaterThan(1).isEqualTo(rules(before));
        assertThat(after.toDocument().get("tree")).isEqualTo(before.toDocument().get("tree"));
        assertThat(after.toDocument().get("stability"))
                .isEqualTo(before.toDocument().get("stability"));
        assertThat(after.subgroups().get(0).effect().estimate())
                .isNotEqualTo(before.subgroups().get(0).effect().estimate());
    }

    @Test
    void theSplitIsWithinArmsAndKeepsClustersWhole() {
        Table table = messy();
        Result plain = quick().recipe("paper").build().fit(table);
        assertThat(plain.rows().holdout()).isEqualTo(180);
        assertThat((double) plain.tree().get(0).treated())
                .isCloseTo(0.3 * plain.rows().treated(), within(1.0));
        Column split = quick().recipe("paper")
                .cluster("clinic")
                .build()
                .fit(table)
                .usedRows()
                .orElseThrow()
                .column("split");
        assertThat(IntStream.range(120, 600)).allMatch(row -> split.get(row) == split.get(row - 120));
    }

    @Test
    void eachEstimateIsTheDifferenceInMeansOfTheRowsThatItsRulePicks() {
        Table table = messy();
        Result result = quick().recipe("paper").set("cart.cp", "0.0005").build().fit(table);
        Table used = result.usedRows().orElseThrow();
        for (Subgroup subgroup : result.subgroups()) {
            int[] rows = subgroup.rule().rows(table);
            assertThat(rows)
                    .isEqualTo(Vectors.rowsWhere(
                            600, row -> used.column("subgroup").text(row).equals("" + subgroup.id())));
            IntFunction<double[]> arm = z -> Arrays.stream(rows)
                    .filter(row -> used.column("split").text(row).equals("holdout")
                            && table.column("z").get(row) == z)
                    .mapToDouble(table.column("y")::get)
                    .toArray();
            assertThat(arm.apply(1)).hasSize((int) subgroup.treated());
            assertThat(subgroup.effect().estimate())
                    .isCloseTo(Figures.mean(arm.apply(1)) - Figures.mean(arm.apply(0)), within(1e-12));
        }
    }

    @Test
    void crossFittingAveragesModelsThatNeverSawTheRow() {
        AtomicInteger fits = new AtomicInteger();
        Teacher memoriser = teacher("memoriser", (study, context) -> {
            fits.incrementAndGet();
            Set<Double> seen = Arrays.stream(study.covariates().column("x2").toArray())
                    .boxed()
                    .collect(Collectors.toSet());
            return table -> Vectors.of(
                    table.rowCount(),
                    row -> seen.contains(table.column("x2").get(row))
                            ? 1000
                            : table.column("x1").get(row));
        });
        Table table = step(2, 200).table();
        Column effects = quick().plugins(INSTALLED.with(memoriser))
                .recipe("paper")
                .teacher("memoriser")
                .set("crossfit.folds", "3")
                .set("crossfit.repeats", "4")
                .set("validation.maxSeconds", "0")
                .build()
                .fit(table)
                .usedRows()
                .orElseThrow()
                .column("teacher_effect");
        assertThat(fits).hasValue(12);
        assertThat(IntStream.range(0, 200).filter(row -> !effects.isMissing(row)))
                .hasSize(140)
                .allMatch(row -> Math.abs(effects.get(row) - table.column("x1").get(row)) < 1e-12);
    }

    @Test
    void aRowsOutcomePredictionDoesNotDependOnItsOwnOutcome() {
        List<double[]> seen = new ArrayList<>();
        Teacher spy = teacher("spy", (study, context) -> {
            seen.add(context.expectedOutcomes());
            return table -> new double[table.rowCount()];
        });
        Table table = with(step(3, 200).table(), "held", row -> row >= 140 ? 1 : 0);
        Cdt analysis = quick().plugins(INSTALLED.with(spy))
                .teacher("spy")
                .holdoutColumn("held")
                .threads(1)
                .set("validation.maxSeconds", "0")
                .build();
        analysis.fit(table);
        analysis.fit(
                with(table, "y", row -> row == 0 ? 0.123 : table.column("y").get(row)));
        // Row 0 comes first in whichever of the two folds' fits has it.
        assertThat(IntStream.range(0, 2).filter(fold -> seen.get(fold)[0] == seen.get(fold + 2)[0]))
                .hasSize(1);
    }
}
