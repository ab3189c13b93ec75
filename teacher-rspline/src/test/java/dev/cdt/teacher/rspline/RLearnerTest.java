package dev.cdt.teacher.rspline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Teacher;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Reference;
import dev.cdt.testsupport.Trial;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RLearnerTest {
    @ParameterizedTest
    @ValueSource(strings = {"rspline", "rlasso"})
    void matchesThePeer(String id) {
        int seeds = 5;
        double error = 0;
        double peerError = 0;
        for (String design : Reference.DESIGNS) {
            Trial trial = Reference.training(design);
            double correlation = 0;
            for (int seed = 0; seed < seeds; seed++) {
                double[] effects = effects(id, trial.study(), trial.context(seed));
                error += trial.rmse(effects) / seeds;
                correlation += Figures.correlation(effects, Reference.predictions(design, id)) / seeds;
            }
            peerError += Reference.summary(design, id, "rmse_mean");
            assertThat(correlation).isGreaterThan(Reference.summary(design, id, "correlation_between_seeds") - 0.02);
        }
        assertThat(error).isLessThan(1.05 * peerError);
    }

    @Test
    void onlySplinesFollowACurveToNewRows() {
        Trial trial = Trial.simulate(1, 3_000, 4, 0.5, x -> Math.abs(x[0]));
        Trial fresh = Trial.simulate(2, 500, 4, 0.5, x -> Math.abs(x[0]));
        ToDoubleFunction<String> error = id -> fresh.rmse(teacher(id)
                .fit(trial.study(), trial.context(0).build())
                .predict(fresh.study().covariates()));
        assertThat(error.applyAsDouble("rspline")).isLessThan(0.25);
        assertThat(error.applyAsDouble("rlasso")).isGreaterThan(0.5);
    }

    @Test
    void sharedOutcomesAndPropensitiesRemoveConfoundingExactly() {
        Table covariates = Trial.simulate(3, 400, 3, 0, x -> 0).study().covariates();
        double[] x = covariates.column("x1").toArray();
        double[] e = Arrays.stream(x).map(value -> value > 0 ? 0.6 : 0.05).toArray();
        SplittableRandom random = new SplittableRandom(3);
        double[] z = Arrays.stream(e).map(p -> random.nextDouble() < p ? 1 : 0).toArray();
        double[] control = Arrays.stream(x).map(Math::exp).toArray();
        double[] treated = Arrays.stream(control).map(value -> value + 2).toArray();
        double[] y =
                IntStream.range(0, 400).mapToDouble(i -> control[i] + 2 * z[i]).toArray();
        Context.Builder context =
                Context.builder().recipe("validated").propensities(() -> e).outcomes(() -> control, () -> treated);
        for (double effect : effects("rspline", Study.of(covariates, z, y), context)) {
            assertThat(effect).isCloseTo(2, within(1e-9));
        }
    }

    @Test
    void weightsChooseThePopulation() {
        Trial trial = Trial.simulate(4, 2_000, 3, 0.3, x -> x[0] > 0 ? 3 : 0);
        double[] weights = Arrays.stream(trial.trueEffect().toArray())
                .map(effect -> effect > 0 ? 9 : 1)
                .toArray();
        Table covariates = trial.study().covariates();
        Study blind =
                trial.study().withCovariates(Table.of(covariates.column("x3"))).withWeights(weights);
        assertThat(Figures.mean(effects("rlasso", blind, trial.context(0)))).isCloseTo(2.7, within(0.15));
    }

    @Test
    void neitherUnitsNorThreadsMatter() {
        Trial trial = Trial.simulate(5, 2_000, 10, 1, x -> x[0]);
        double[] effects = effects("rspline", trial.study(), trial.context(0));
        assertThat(effects("rspline", trial.study(), trial.context(0).workers(Workers.of(1))))
                .isEqualTo(effects);
        Study dollars = trial.study()
                .withOutcome(Arrays.stream(trial.study().outcome())
                        .map(y -> 1e6 * y + 1e8)
                        .toArray());
        assertThat(Arrays.stream(effects("rspline", dollars, trial.context(0)))
                        .map(y -> y / 1e6)
                        .toArray())
                .containsExactly(effects, within(1e-6));
    }

    @Test
    void aConstantOutcomeHasNoEffect() {
        Trial trial = Trial.simulate(6, 12, 3, 1, x -> 0);
        double[] constant = new double[12];
        Arrays.fill(constant, 0.1);
        assertThat(effects("rspline", trial.study().withOutcome(constant), trial.context(0)))
                .containsOnly(0);
    }

    @Test
    void theRegressorGivesProbabilitiesAndCanBeSerialized() throws IOException {
        Table covariates = Trial.simulate(7, 2_000, 5, 0, x -> 0).study().covariates();
        double[] truth = Arrays.stream(covariates.column("x2").toArray())
                .map(x -> 1 / (1 + Math.exp(-3 * x)))
                .toArray();
        SplittableRandom random = new SplittableRandom(7);
        double[] y =
                Arrays.stream(truth).map(p -> random.nextDouble() < p ? 1 : 0).toArray();
        Model model = ServiceLoader.load(Regressor.class)
                .findFirst()
                .orElseThrow()
                .fit(Sample.of(covariates, y), Context.builder().build());
        assertThat(Figures.rmse(model.predict(covariates), truth)).isLessThan(0.04);
        try (ObjectOutputStream out = new ObjectOutputStream(OutputStream.nullOutputStream())) {
            out.writeObject(model);
        }
    }

    private static double[] effects(String id, Study study, Context.Builder context) {
        return teacher(id).fit(study, context.build()).trainingPredictions().orElseThrow();
    }

    private static Teacher teacher(String id) {
        return ServiceLoader.load(Teacher.class).stream()
                .map(ServiceLoader.Provider::get)
                .filter(teacher -> teacher.id().equals(id))
                .findAny()
                .orElseThrow();
    }
}
