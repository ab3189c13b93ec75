package dev.cdt.engine;

import static dev.cdt.engine.Analyses.quick;
import static dev.cdt.engine.Analyses.with;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Arm;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.result.Sensitivity;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.result.Yardstick;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Simulated studies with a confounder u of ±1, whose two shares have a closed form. */
class SensitivityTest {
    private static final int ROWS = 4000;

    /** The effect is 2 where x2 is positive and else 0. The confounder adds to the outcome and to the log odds. */
    private record Confounded(Table table, double outcomeShare, double treatmentShare) {
        static Confounded of(double onOutcome, double onLogOdds) {
            SplittableRandom random = Seed.of(1).random();
            double[][] columns = new double[5][ROWS];
            double unexplained = 0;
            double withU = 0;
            double withoutU = 0;
            for (int row = 0; row < ROWS; row++) {
                double x1 = random.nextGaussian();
                double x2 = random.nextBoolean() ? 1 : -1;
                double u = random.nextBoolean() ? 1 : -1;
                double high = 1 / (1 + Math.exp(-0.3 * x1 - onLogOdds));
                double low = 1 / (1 + Math.exp(-0.3 * x1 + onLogOdds));
                double z = random.nextDouble() < (u > 0 ? high : low) ? 1 : 0;
                double[] values = {x1, x2, u, z, z * (x2 + 1) + 0.3 * x1 + onOutcome * u + random.nextGaussian()};
                for (int j = 0; j < values.length; j++) {
                    columns[j][row] = values[j];
                }
                double chanceOfHigh = z == 1 ? high / (high + low) : (1 - high) / (2 - high - low);
                unexplained += onOutcome * onOutcome * 4 * chanceOfHigh * (1 - chanceOfHigh) / ROWS;
                withU += 0.5 / (high * (1 - high)) + 0.5 / (low * (1 - low));
                withoutU += 4 / ((high + low) * (2 - high - low));
            }
            List<String> names = List.of("x1", "x2", "u", "z", "y");
            return new Confounded(
                    Table.of(IntStream.range(0, 5)
                            .mapToObj(j -> Column.numeric(names.get(j), columns[j]))
                            .toList()),
                    unexplained / (unexplained + 1),
                    1 - withoutU / withU);
        }

        /** The bound is all but attained here, so it must be near the bias from both sides. */
        void assertBoundMeetsBias(Effect effect, Sensitivity sensitivity, double truth) {
            assertThat(sensitivity.bound(outcomeShare, treatmentShare))
                    .isCloseTo(Math.abs(effect.estimate() - truth), within(3 * effect.standardError()));
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 0.5", "-2, 1"})
    void theBoundHoldsTheBiasOfAHiddenConfounder(double onOutcome, double onLogOdds) {
        Confounded study = Confounded.of(onOutcome, onLogOdds);
        Result result = quick().observational(true).exclude("u").build().fit(study.table());

        Sensitivity overall = result.sensitivity().orElseThrow();
        assertThat(Math.abs(result.overall().estimate() - 1)).isGreaterThan(0.3);
        study.assertBoundMeetsBias(result.overall(), overall, 1);
        assertThat(overall.bound(overall.robustness(), overall.robustness()))
                .isCloseTo(Math.abs(result.overall().estimate()), within(1e-9));
        assertThat(overall.intervalRobustness()).isBetween(0.0, overall.robustness());

        assertThat(result.subgroups()).hasSize(2);
        for (Subgroup subgroup : result.subgroups()) {
            int row = subgroup.rule().rows(study.table())[0];
            study.assertBoundMeetsBias(
                    subgroup.effect(),
                    subgroup.sensitivity().orElseThrow(),
                    study.table().column("x2").get(row) + 1);
        }
    }

    @Test
    void onceMeasuredTheConfounderIsTheYardstickWithItsOwnShares() {
        Confounded study = Confounded.of(1, 0.8);
        Yardstick yardstick = quick().observational(true)
                .build()
                .fit(study.table())
                .sensitivity()
                .flatMap(Sensitivity::yardstick)
                .orElseThrow();

        assertThat(yardstick.feature()).isEqualTo("u");
        assertThat(yardstick.outcomeShare()).isCloseTo(study.outcomeShare(), within(0.04));
        assertThat(yardstick.treatmentShare()).isCloseTo(study.treatmentShare(), within(0.04));
    }

    @Test
    void aRatioIsAsFragileAsItsDifference() {
        Table some = Confounded.of(1, 0.5).table().select(Vectors.allRows(600));
        Table table = with(some, "y", row -> 10 + some.column("y").get(row));
        ToDoubleFunction<String> robustness = scale -> quick().observational(true)
                .scale(scale)
                .build()
                .fit(table)
                .sensitivity()
                .orElseThrow()
                .robustness();

        assertThat(robustness.applyAsDouble("ratio")).isCloseTo(robustness.applyAsDouble("difference"), within(0.03));
    }

    @Test
    void eachArmHasItsOwnAndATrialHasNone() {
        Table two = Confounded.of(0, 0).table().select(Vectors.allRows(900));
        Table three = with(with(two, "z", row -> row % 3), "y", row -> Math.sin(row * row) + (row % 3 == 2 ? 1 : 0));

        List<Arm> arms = quick().observational(true)
                .control("0")
                .arms("1", "2")
                .build()
                .fit(three)
                .arms();
        assertThat(arms.get(0).sensitivity().orElseThrow().robustness()).isLessThan(0.15);
        assertThat(arms.get(1).sensitivity().orElseThrow().robustness()).isGreaterThan(0.4);
        assertThat(quick().control("0").treated("2").build().fit(three).sensitivity())
                .isEmpty();
    }
}
