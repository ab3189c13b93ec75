package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.step;
import static dev.cdt.engine.Analyses.with;
import static dev.cdt.engine.Analyses.withText;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.RowCounts;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IntakeTest {
    private static final Table TRIAL = step(1, 200).table();

    private static Cdt.Builder paper() {
        return quick().recipe("paper").bootstraps(0);
    }

    private static boolean treated(int row) {
        return TRIAL.column("z").get(row) == 1;
    }

    private static void assertRefused(Cdt.Builder builder, Table table, String... words) {
        assertThatThrownBy(() -> builder.build().fit(table))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(words);
    }

    @ParameterizedTest
    @CsvSource({"TRUE, FALSE", "yes, no", "drug, Placebo", "treated, waiting list", "1, 0"})
    void plainArmsNeedNoFlag(String treated, String control) {
        Result result = paper().build().fit(withText(TRIAL, "z", row -> treated(row) ? treated : control));
        assertThat(result.study().treated()).isEqualTo(treated);
        assertThat(result.overall().estimate())
                .isEqualTo(paper().build().fit(TRIAL).overall().estimate());
    }

    @Test
    void unclearArmsAreAskedFor() {
        Table named = withText(TRIAL, "z", row -> treated(row) ? "A" : "B");
        assertRefused(paper(), named, "not clear", "--treated");
        assertRefused(paper(), with(TRIAL, "z", row -> 1 + row % 2), "--treated");
        assertRefused(paper(), with(TRIAL, "z", row -> row % 3), "3 values (0, 1, 2)", "--control");
        assertRefused(paper().treated("C"), named, "\"C\"", "A, B");
        assertThat(paper().treated("b").build().fit(named).overall().estimate()).isNegative();
    }

    @Test
    void everyRowLeftOutIsCountedOnce() {
        Table table = with(
                TRIAL,
                "z",
                row -> row < 3 ? Double.NaN : row < 8 ? 2 : TRIAL.column("z").get(row));
        table = with(
                table, "y", row -> row < 15 ? Double.NaN : TRIAL.column("y").get(row));
        Result result =
                paper().treated("1.0").control("0").weight("w").build().fit(with(table, "w", row -> row < 17 ? 0 : 1));
        RowCounts rows = result.rows();
        assertThat(List.of(
                        rows.read(),
                        rows.missingTreatment(),
                        rows.otherArms(),
                        rows.missingOutcome(),
                        rows.zeroWeight(),
                        rows.used()))
                .containsExactly(200L, 3L, 5L, 7L, 2L, 183L);
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("7 rows with no outcome"));
        assertThat(result.usedRows().orElseThrow().column("row").get(0)).isEqualTo(18);
    }

    @Test
    void identifiersAndConstantsAreSetAsideButIncomesAreNot() {
        SplittableRandom random = new SplittableRandom(1);
        Table table = withText(TRIAL, "email", row -> row + "@example.org");
        table = with(table, "n", row -> 7 + 3 * row);
        table = with(table, "subjectId", row -> random.nextInt(1_000_000));
        table = with(table, "income", row -> 20_000 + 500 * row + row * row % 97);
        table = with(with(table, "wave", row -> 1), "empty", row -> Double.NaN);
        Result result = paper().build().fit(table);
        assertThat(result.features()).extracting(Feature::name).containsExactly("x1", "x2", "x3", "x4", "income");
        assertThat(String.join(" ", result.warnings()))
                .contains("\"email\"", "\"n\"", "\"subjectId\"", "\"wave\"", "\"empty\"");
        assertThat(paper().covariates("n").build().fit(table).features())
                .extracting(Feature::name)
                .containsExactly("n");
    }

    @Test
    void aCovariateThatGivesAwayTheTreatmentIsRefused() {
        for (Table table : List.of(
                with(TRIAL, "dose", row -> treated(row) ? 10 + row / 7.0 : 0),
                with(TRIAL, "dose", row -> treated(row) ? row / 7.0 : Double.NaN),
                with(TRIAL, "dose", row -> treated(row) ? 1 + 2 * (row % 2) : 2),
                withText(TRIAL, "dose", row -> (treated(row) ? "pill " : "dummy ") + row % 3))) {
            assertRefused(paper(), table, "\"dose\" gives away the treatment", "--exclude");
        }
    }

    @Test
    void badDataAreRefusedWithTheCause() {
        assertRefused(paper().outcome("Y"), TRIAL, "no column \"Y\"", "Did you mean \"y\"");
        assertRefused(paper().exclude("x9"), TRIAL, "no column \"x9\"");
        assertRefused(paper(), with(TRIAL, "z", row -> 1), "single arm");
        assertRefused(paper(), TRIAL.select(Vectors.allRows(12)), "Too few rows");
        assertRefused(
                paper(),
                withText(TRIAL, "y", row -> row % 2 == 0 ? "better" : "worse"),
                "\"better\"",
                "cannot be text");
        assertRefused(paper().weight("x1"), TRIAL, "the weight", "data row");
        assertRefused(paper().propensity("x1"), TRIAL, "the propensity", "0 to 1");
        assertRefused(paper().holdoutColumn("x1"), TRIAL, "the holdout marker");
        assertRefused(
                paper().cluster("c"),
                with(TRIAL, "c", row -> row == 4 ? Double.NaN : row % 50),
                "missing in data row 5");
        assertRefused(
                paper().cluster("c"),
                with(TRIAL, "c", row -> treated(row) ? 0 : 1 + row % 9),
                "Too few clusters: 1 treated");
        assertRefused(
                paper().cluster("c").holdout(0.9),
                with(TRIAL, "c", row -> row % 12),
                "Too few training clusters",
                "--holdout");
        assertRefused(
                paper().cluster("c").holdoutColumn("h"),
                with(with(TRIAL, "c", row -> row % 51), "h", row -> row % 2),
                "both training and held-out rows");
        assertRefused(paper().covariates("x1", "y"), TRIAL, "is the outcome");
        assertRefused(paper().exclude("x1", "x2", "x3", "x4"), TRIAL, "no covariate");
    }

    @Test
    void badSettingsAreRefusedWithTheKnownOnes() {
        assertRefused(paper().teacher("gfr"), TRIAL, "no teacher \"gfr\"", "grf");
        assertRefused(paper().set("grf.tress", "9"), TRIAL, "Did you mean \"grf.trees\"");
        assertRefused(paper().set("cart.cp", "2"), TRIAL, "cart.cp", "up to 1");
        assertRefused(paper().recipe("best"), TRIAL, "validated, paper, whole");
        assertRefused(paper().holdout(1), TRIAL, "--holdout");
        assertRefused(paper().teacher("auto"), TRIAL, "--bootstraps 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"paper", "validated"})
    void aConstantOutcomeGivesNullsAndWarningsNotCertainty(String recipe) {
        Result result = quick().recipe(recipe).build().fit(with(TRIAL, "y", row -> 0.1));
        assertThat(rules(result)).containsExactly("everyone");
        assertThat(result.overall().estimate()).isCloseTo(0, within(1e-12));
        assertThat(result.overall().standardError()).isNaN();
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("same in every used row"));
    }
}
