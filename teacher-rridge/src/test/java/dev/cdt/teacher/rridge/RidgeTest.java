package dev.cdt.teacher.rridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

class RidgeTest {
    private static final Workers ONE = Workers.of(1);

    private static Context context(Trial trial) {
        int rows = trial.study().rowCount();
        return Context.builder()
                .propensities(() -> Vectors.of(rows, row -> 0.5))
                .outcomes(() -> new double[rows], () -> new double[rows])
                .build();
    }

    @Test
    void oneColumnIsShrunkAsEmpiricalBayesSays() {
        // With b = Σxy / n and t² = n b² / s², the marginal likelihood peaks where the slope is b (1 − 1 / t²).
        double[] x = Vectors.of(400, row -> row % 2 == 0 ? 1 : -1);
        double[] y = Vectors.of(400, row -> 5 + 0.1 * x[row] + (row % 4 < 2 ? 1 : -1));
        double[] fitted =
                new Ridge(new double[][] {x}, y, Vectors.ones(400), 400, ONE).predict(new double[][] {{0, 1}}, 2);

        assertThat(fitted[0]).isCloseTo(5, within(1e-12));
        assertThat(fitted[1] - fitted[0]).isCloseTo(0.1 * (1 - 1 / 4.0), within(0.008));
    }

    @Test
    void aRowsOwnOutcomeHasNoSayInItsPrediction() {
        Trial trial = Trial.simulate(1, 300, 5, 0.5, x -> x[0] + x[1]);
        double[] outcome = trial.study().outcome();
        outcome[7] += 0.5;
        double[] before = new RidgeTeacher()
                .fit(trial.study(), context(trial))
                .trainingPredictions()
                .orElseThrow();
        double[] after = new RidgeTeacher()
                .fit(trial.study().withOutcome(outcome), context(trial))
                .trainingPredictions()
                .orElseThrow();

        assertThat(after[7]).isCloseTo(before[7], within(1e-10));
        assertThat(after[8]).isNotCloseTo(before[8], within(1e-6));
    }

    @Test
    void itFindsAnEffectSpreadOverManyCovariatesAndInventsNone() {
        ToDoubleFunction<double[]> spread = x -> 0.25 * Arrays.stream(x).sum();
        Trial diffuse = Trial.simulate(2, 4000, 16, 0.5, spread);
        Trial flat = Trial.simulate(3, 4000, 16, 0.5, x -> 1);
        double[] truth = Arrays.stream(diffuse.study().covariates().toRows())
                .mapToDouble(spread)
                .toArray();
        double[] ones = Vectors.ones(truth.length);

        double[] found = new RidgeTeacher()
                .fit(diffuse.study(), context(diffuse))
                .predict(diffuse.study().covariates());
        assertThat(Vectors.variance(Vectors.minus(found, truth), ones))
                .isLessThan(0.15 * Vectors.variance(truth, ones));
        assertThat(Vectors.variance(
                        new RidgeTeacher()
                                .fit(flat.study(), context(flat))
                                .predict(flat.study().covariates()),
                        ones))
                .isLessThan(0.02);
    }
}
