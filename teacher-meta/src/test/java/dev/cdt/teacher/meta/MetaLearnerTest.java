package dev.cdt.teacher.meta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MetaLearnerTest {
    @ParameterizedTest
    @ValueSource(strings = {"s-learner", "t-learner", "x-learner", "dr-learner"})
    void recoversAStepWithEitherRegressor(String id) {
        Trial trial = Trial.simulate(1, 800, 4, 0.5, x -> x[0] > 0 ? 2 : 0);
        Trial fresh = Trial.simulate(2, 300, 4, 0.5, x -> x[0] > 0 ? 2 : 0);
        for (String regressor : List.of("smile-forest", "smile-boost")) {
            Model model = fit(id, trial.study(), trial.context(0).options(Map.of("regressor", regressor)));
            assertThat(fresh.rmse(model.predict(fresh.study().covariates()))).isLessThan(0.5);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"s-learner", "t-learner", "x-learner", "dr-learner"})
    void handlesConfoundedBinaryOutcomesInAwkwardColumns(String id) {
        int rows = 3_000;
        SplittableRandom random = new SplittableRandom(3);
        Column site = Column.categorical("treatment", random.ints(rows, -1, 2).toArray(), List.of("a", "b"));
        Column dose = Column.numeric(
                "y ~ a + b",
                random.ints(rows, 0, 3)
                        .mapToDouble(k -> k == 0 ? Double.NaN : k)
                        .toArray());
        double[] e = IntStream.range(0, rows)
                .mapToDouble(row -> dose.isMissing(row) ? 0.5 : 0.15)
                .toArray();
        double[] z = Arrays.stream(e).map(p -> random.nextDouble() < p ? 1 : 0).toArray();
        double[] truth = IntStream.range(0, rows)
                .mapToDouble(row -> site.get(row) == 1 ? 0.4 : 0)
                .toArray();
        double[] y = IntStream.range(0, rows)
                .mapToDouble(row -> random.nextDouble() < e[row] + z[row] * truth[row] ? 1 : 0)
                .toArray();
        Study study = Study.of(Table.of(site, dose), z, y)
                .withWeights(random.doubles(rows, 1, 2).toArray())
                .withClusters(IntStream.range(0, rows).map(row -> row / 10).toArray());
        double[] effects =
                fit(id, study, Context.builder().propensities(() -> e)).predict(study.covariates());
        assertThat(Figures.rmse(effects, truth)).isLessThan(0.1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"s-learner", "t-learner", "x-learner", "dr-learner"})
    void oneTreatedRowAndAConstantOutcomeGiveNoEffect(String id) {
        Study study = Study.of(Table.of(Column.numeric("x", 1, 2, 3)), new double[] {0, 1, 0}, new double[] {7, 7, 7});
        Context.Builder context = Context.builder().propensities(() -> new double[] {0.3, 0.3, 0.3});
        assertThat(fit(id, study, context).predict(study.covariates())).containsOnly(0);
    }

    @Test
    void theXLearnerTrustsEffectsImputedFromTheLargerArm() {
        Study study = Study.of(Table.of(Column.numeric("x", 1, 2, 3)), new double[] {0, 1, 0}, new double[] {1, 9, 3});
        // Each model predicts its largest target: tau1 = 9 - 3 and tau0 = 9 - 1.
        Context context = Context.builder()
                .propensities(() -> new double[] {0.25, 0.25, 0.25})
                .regressors((id, sample, seed) -> {
                    double value = Arrays.stream(sample.target()).max().orElseThrow();
                    return covariates -> new double[] {value, value, value};
                })
                .build();
        assertThat(new XLearner().fit(study, context).predict(study.covariates()))
                .containsOnly(0.25 * 8 + 0.75 * 6);
    }

    @Test
    void theDrLearnerSurvivesAWrongOutcomeModel() {
        Trial trial = Trial.simulate(4, 4_000, 3, 0.1, x -> 1);
        double[] wrong = new double[4_000];
        Arrays.fill(wrong, 1);
        Context.Builder context = trial.context(0).recipe("validated").outcomes(() -> wrong, () -> wrong);
        assertThat(Figures.mean(fit("dr-learner", trial.study(), context)
                        .predict(trial.study().covariates())))
                .isCloseTo(1, within(0.12));
    }

    /** Propensities run from 0.01 to 0.99, so a few scores are a hundred times as noisy as an outcome. */
    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void theDrLearnerDoesNotFollowScoresOfExtremePropensity(int step) {
        int rows = 1_000;
        double error = 0;
        for (int seed = 0; seed < 3; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Table x = Trial.simulate(seed, rows, 4, 1, row -> 0).study().covariates();
            double[] e = Vectors.of(
                    rows,
                    row -> Math.max(
                            0.01,
                            Math.min(0.99, 1 / (1 + Math.exp(2 * x.column("x1").get(row))))));
            double[] z = Vectors.of(rows, row -> random.nextDouble() < e[row] ? 1 : 0);
            double[] truth = Vectors.of(rows, row -> x.column("x2").get(row) > 0 ? 1 + step : 1);
            double[] y = Vectors.of(rows, row -> x.column("x1").get(row) + z[row] * truth[row] + random.nextGaussian());
            Model model = fit("dr-learner", Study.of(x, z, y), Context.builder().propensities(() -> e));
            error += Math.pow(Figures.rmse(model.predict(x), truth), 2) / 3;
        }
        assertThat(error).isLessThan(step == 0 ? 0.1 : 0.5);
    }

    @Test
    void theDrLearnerTakesARegressorThatRefusesWeights() {
        Trial trial = Trial.simulate(5, 800, 4, 0.5, x -> x[0] > 0 ? 2 : 0);
        Context context = Context.builder()
                .propensities(() -> Vectors.of(800, row -> row % 2 == 0 ? 0.49 : 0.52))
                .regressors((id, sample, seed) -> {
                    if (sample.isWeighted()) {
                        throw new InputException("It takes no weights.");
                    }
                    return Installed.regress(id, sample, seed);
                })
                .build();
        assertThat(trial.rmse(new DrLearner()
                        .fit(trial.study(), context)
                        .predict(trial.study().covariates())))
                .isLessThan(0.5);
    }

    private static Model fit(String id, Study study, Context.Builder context) {
        return Installed.plugin(Teacher.class, id)
                .fit(study, context.regressors(Installed::regress).build());
    }
}
