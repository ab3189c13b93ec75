package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.rules;
import static dev.cdt.engine.Analyses.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.stage.PropensityModel;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulated confounded studies that are built to defeat the models. */
class ObservationalTest {
    /** Treatment and effect both depend on x1, and so does the baseline. */
    private static Table study(int rows, DoubleUnaryOperator chance, DoubleUnaryOperator effect) {
        SplittableRandom random = Seed.of(1).random();
        Table base = Trial.simulate(2, rows, 3, 1, x -> 0).table();
        Column x = base.column("x1");
        Table arms = with(base, "z", row -> random.nextDouble() < chance.applyAsDouble(x.get(row)) ? 1 : 0);
        return with(
                arms,
                "y",
                row -> x.get(row)
                        + arms.column("z").get(row) * effect.applyAsDouble(x.get(row))
                        + 0.3 * random.nextGaussian());
    }

    private static double expit(double logOdds) {
        return 1 / (1 + Math.exp(-logOdds));
    }

    private static Cdt.Builder observational() {
        return quick().observational(true);
    }

    @Test
    void swappingTheArmsReversesTheSignsAndNothingElse() {
        Table table = study(600, ObservationalTest::expit, x -> x > 0 ? 2 : 0);
        Result first = observational().build().fit(table);
        Result swapped = observational()
                .build()
                .fit(with(table, "z", row -> 1 - table.column("z").get(row)));

        assertThat(rules(swapped)).isEqualTo(rules(first)).hasSizeGreaterThan(1);
        assertThat(swapped.overall().estimate()).isCloseTo(-first.overall().estimate(), within(1e-4));
        assertThat(swapped.sensitivity().orElseThrow().robustness())
                .isCloseTo(first.sensitivity().orElseThrow().robustness(), within(1e-4));
    }

    /** Weights from these propensities alone would give 1.04 where the treated have 1.5. */
    @ParameterizedTest
    @ValueSource(strings = {"validated", "whole"})
    void theEffectOnTheTreatedSurvivesWrongPropensities(String recipe) {
        Table table = study(2000, x -> x > 0 ? 0.75 : 0.25, x -> x > 0 ? 2 : 0);
        Result result = observational()
                .recipe(recipe)
                .target("treated")
                .override(binder -> binder.bind(PropensityModel.class)
                        .toInstance((design, context) -> rows -> Vectors.of(
                                rows.rowCount(), row -> rows.column("x1").get(row) > 0 ? 0.52 : 0.48)))
                .accept("overlap")
                .build()
                .fit(table);

        assertThat(result.overall().estimate()).isCloseTo(1.5, within(0.1));
    }

    /** The effect is 1 higher in the top tenth, where there is hardly a control to show it. */
    @Test
    void anIntervalAllowsForRowsThatAnArmFadesOutOf() {
        Table table = study(3000, x -> expit(2 * x + 2), x -> x > 1.28 ? 1 : 0);
        Result result = observational().build().fit(table);

        Effect overall = result.overall();
        assertThat(0.1).isBetween(overall.lower(), overall.upper());
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("intervals are widened"));
        Effect narrow = observational().target("overlap").build().fit(table).overall();
        assertThat(overall.standardError()).isGreaterThan(2 * narrow.standardError());
    }

    @Test
    void whatNoWiderIntervalCanAllowForStillStops() {
        Table cutOff = study(2000, x -> x > 1 ? 1 : 0.5, x -> 1);
        Table mostlyGuessed = study(2000, x -> expit(8 * x), x -> 1);
        Table fading = study(3000, x -> expit(2 * x + 2), x -> 1);

        assertThatThrownBy(() -> observational().build().fit(with(fading, "y", row -> row % 100 == 0 ? 1 : 0)))
                .hasMessageContaining("do not overlap");
        assertThatThrownBy(() -> observational().build().fit(cutOff)).hasMessageContaining("do not overlap");
        assertThatThrownBy(() -> observational().build().fit(mostlyGuessed)).hasMessageContaining("do not overlap");
        assertThatThrownBy(() -> observational().policy(true).build().fit(fading))
                .hasMessageContaining("do not overlap");
    }
}
