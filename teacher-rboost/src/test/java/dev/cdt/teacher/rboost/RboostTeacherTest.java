package dev.cdt.teacher.rboost;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Reference;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RboostTeacherTest {
    private static final Map<String, String> SHORT = Map.of("settings", "4", "folds", "4", "rounds", "150");

    private final Teacher teacher = new RboostTeacher();
    private final Trial trial = Trial.simulate(5, 600, 3, 0.5, x -> x[0] > 0 ? 2 : 0);

    @Test
    void matchesTheReference() {
        double rmse = 0;
        double peerRmse = 0;
        double shortfall = 0;
        for (String design : Reference.DESIGNS) {
            Trial reference = Reference.training(design);
            for (int seed = 0; seed < 3; seed++) {
                double[] effects = fit(reference.study(), reference.context(seed));
                rmse += reference.rmse(effects);
                peerRmse += Reference.summary(design, "rboost", "rmse_mean");
                shortfall += Reference.summary(design, "rboost", "correlation_between_seeds")
                        - Figures.correlation(effects, Reference.predictions(design, "rboost"));
            }
        }
        assertThat(rmse).isLessThan(1.05 * peerRmse);
        assertThat(shortfall / 9).isLessThan(0.02);
    }

    @Test
    void repeatsAtAnyThreadCountAndPredictsNewRows() {
        Trial fresh = Trial.simulate(6, 300, 3, 0.5, x -> x[0] > 0 ? 2 : 0);
        Model one = teacher.fit(trial.study(), brief().workers(Workers.of(1)).build());
        Model many = teacher.fit(trial.study(), brief().workers(Workers.of(4)).build());
        double[] predicted = one.predict(fresh.study().covariates());

        assertThat(many.trainingPredictions().orElseThrow())
                .containsExactly(one.trainingPredictions().orElseThrow());
        assertThat(many.predict(fresh.study().covariates())).containsExactly(predicted);
        assertThat(fresh.rmse(predicted)).isLessThan(0.45);
    }

    @Test
    void ignoresTheUnitsOfOutcomeAndCovariates() {
        Study study = trial.study();
        double[] effects = fit(study, brief());
        for (double unit : new double[] {1e-200, 1e200}) {
            Table covariates = Table.of(study.covariates().columns().stream()
                    .map(column -> Column.numeric(column.name(), map(column.toArray(), x -> (x + 1e6) * unit)))
                    .toList());
            Study scaled = study.withCovariates(covariates).withOutcome(map(study.outcome(), y -> (y + 7) * unit));
            assertThat(map(fit(scaled, brief()), effect -> effect / unit)).containsExactly(effects, within(1e-4));
        }
    }

    @Test
    void theValidatedRecipeUsesSharedOutcomesAndGivenPropensities() {
        SplittableRandom random = Seed.of(9).random();
        Table covariates = trial.study().covariates();
        double[] propensities = map(covariates.column("x2").toArray(), x -> x > 0 ? 0.4 : 0.1);
        double[] treatment = map(propensities, p -> random.nextDouble() < p ? 1 : 0);
        // No model of the covariates could learn this baseline.
        double[] control = map(propensities, p -> 100 * random.nextGaussian() + 50 * p);
        double[] outcome = new double[control.length];
        Arrays.setAll(outcome, row -> control[row] + 30 * treatment[row]);
        Context.Builder context = brief().recipe("validated")
                .propensities(() -> propensities)
                .outcomes(() -> control, () -> map(control, y -> y + 30));
        for (double effect : fit(Study.of(covariates, treatment, outcome), context)) {
            assertThat(effect).isCloseTo(30, within(0.01));
        }
    }

    @Test
    void weightsChooseThePopulation() {
        double[] treatment = trial.study().treatment();
        double[] outcome = new double[treatment.length];
        double[] weights = new double[treatment.length];
        Arrays.setAll(outcome, row -> row % 2 * treatment[row]);
        Arrays.setAll(weights, row -> row % 2 == 0 ? 1e-9 : 9e-9);
        double[] effects = fit(trial.study().withOutcome(outcome).withWeights(weights), brief());
        assertThat(Figures.mean(effects)).isCloseTo(0.9, within(0.05));
    }

    @Test
    void aRowsPredictionNeverSeesItsCluster() {
        Trial noise = Trial.simulate(3, 60, 3, 5, x -> 0);
        int[] copies = IntStream.range(0, 600).map(row -> row / 10).toArray();
        Study study = noise.study().select(copies);
        double[] scores = new double[copies.length];
        Arrays.setAll(scores, row -> study.outcome()[row] * (study.treatment()[row] - 0.5));
        Context.Builder context = brief().recipe("validated").outcomes(() -> new double[600], () -> new double[600]);

        assertThat(Figures.correlation(fit(study, context), scores)).isGreaterThan(0.6);
        assertThat(Figures.correlation(fit(study.withClusters(copies), context), scores))
                .isLessThan(0.3);
    }

    @Test
    void learnsFromMissingness() {
        Table covariates = trial.study().covariates();
        Column gaps = Column.numeric("x1", map(covariates.column("x1").toArray(), x -> x > 0 ? Double.NaN : x));
        Column empty = Column.numeric("empty", map(gaps.toArray(), x -> Double.NaN));
        Study study = trial.study().withCovariates(Table.of(gaps, covariates.column("x3"), empty));
        assertThat(trial.rmse(fit(study, brief()))).isLessThan(0.45);
    }

    @Test
    void survivesDegenerateData() {
        Study study = trial.study();
        assertThat(fit(study.withOutcome(new double[600]), brief())).containsOnly(0);
        Study bare = study.withCovariates(study.covariates().withColumns(List.of()));
        assertThat(Figures.mean(fit(bare, brief()))).isCloseTo(1, within(0.3));
        Study two = Study.of(Table.of(Column.numeric("x", 1, 2)), new double[] {0, 1}, new double[] {3, 5});
        Context.Builder context = brief().propensities(() -> new double[] {0.5, 0.5});
        assertThat(Arrays.stream(fit(two, context))).hasSize(2).allMatch(effect -> effect > 0 && effect < 5);
        assertThatThrownBy(() -> fit(two.withClusters(new int[2]), context))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("2 clusters");
    }

    @Test
    void stopsSoonAfterBeingCancelled() {
        AtomicInteger polls = new AtomicInteger();
        Workers workers = Workers.of(2, () -> polls.incrementAndGet() > 100);
        assertThatThrownBy(() -> fit(trial.study(), brief().workers(workers)))
                .isInstanceOf(CancellationException.class);
        assertThat(polls).hasValueLessThan(110);
    }

    private static double[] map(double[] values, DoubleUnaryOperator function) {
        return Arrays.stream(values).map(function).toArray();
    }

    private Context.Builder brief() {
        return trial.context(1).options(SHORT);
    }

    private double[] fit(Study study, Context.Builder context) {
        Model model = teacher.fit(study, context.build());
        return model.trainingPredictions().orElseThrow();
    }
}
