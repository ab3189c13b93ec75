package dev.cdt.sim.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BenchmarkDesignTest {
    /** By hand: dense has 10 × 0.11², markers 0.037² (20 + 380 × 0.2), and D has E v₊ = σ / √(2π) and E v₊² = σ² / 2. */
    @ParameterizedTest
    @CsvSource({
        "dense, 0, 0.121",
        "markers, 0, 0.1314",
        "corner3, 0.09375, 0.0615",
        "nie-wager-a, 0.5, 0.04167",
        "nie-wager-c, 1, 0",
        "nie-wager-d, 0.1268, 1.704"
    })
    void theEffectsHaveTheirClosedFormMoments(String name, double mean, double variance) {
        Design design = Design.parse(name + ":n=20000");
        double[] effects = design.effects(design.draw(Seed.of(1)));
        assertThat(design.effect(Rule.of())).isCloseTo(mean, within(4 * Math.sqrt(variance / 50_000)));
        assertThat(Vectors.variance(effects, Vectors.ones(effects.length)))
                .isCloseTo(variance, within(0.06 * variance));
    }

    @ParameterizedTest
    @EnumSource
    void theDrawnRowsBearOutTheStatedEffectAndPropensity(Benchmark model) {
        Design design = Design.parse(model.id() + ":n=20000");
        Table table = design.draw(Seed.of(2));
        double[] scores = Arrays.stream(table.toRows())
                .mapToDouble(row -> {
                    double chance = model.propensity(row);
                    return row[model.covariates] * (row[model.covariates + 1] - model.control(row)) / chance;
                })
                .toArray();
        double[] ones = Vectors.ones(scores.length);
        assertThat(Vectors.mean(scores, ones))
                .isCloseTo(
                        design.effect(Rule.of()),
                        within(5 * Math.sqrt(Vectors.variance(scores, ones) / scores.length)));
    }

    @Test
    void aRuleHasTheEffectOfThoseWhoMeetIt() {
        Rule rule = Rule.of(Condition.atLeast("x1", 0), Condition.atLeast("x2", 0));
        assertThat(Design.parse("corner3").effect(rule)).isCloseTo(0.375, within(0.015));
    }
}
