package dev.cdt.teacher.bcf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BcfTeacherTest {
    private static final Map<String, String> SHORT =
            Map.of("chains", "2", "burnIn", "400", "draws", "300", "baselineTrees", "50");

    private final Teacher teacher =
            ServiceLoader.load(Teacher.class).findFirst().orElseThrow();
    private final Trial trial = Trial.simulate(5, 400, 4, 0.5, x -> x[0] > 0 ? 2 : 0);

    @Test
    void matchesTheReference() {
        double rmse = 0;
        double peerRmse = 0;
        for (String design : Reference.DESIGNS) {
            Trial reference = Reference.training(design);
            for (int seed = 0; seed < 3; seed++) {
                double[] effects =
                        effects(reference.study(), reference.context(seed).options(Map.of("chains", "2")));
                rmse += reference.rmse(effects);
                peerRmse += Reference.summary(design, "bcf", "rmse_mean");
                assertThat(Figures.correlation(effects, Reference.predictions(design, "bcf")))
                        .isGreaterThan(Reference.summary(design, "bcf", "correlation_between_seeds") - 0.03);
            }
        }
        assertThat(rmse).isLessThan(1.05 * peerRmse);
    }

    @Test
    void aCommonVarianceAgreesWithThePeerAndWarnsWhereArmsDiffer() {
        Trial reference = Reference.training("or");
        List<String> warnings = new ArrayList<>();
        double[] effects = effects(
                reference.study(),
                reference.context(1).options(Map.of("noise", "common")).onWarning(warnings::add));
        assertThat(Figures.correlation(effects, Reference.predictions("or", "bcf")))
                .isGreaterThan(Reference.summary("or", "bcf", "correlation_between_seeds"));
        assertThat(warnings).singleElement().asString().contains("R-hat", "bcf.noise");
    }

    @Test
    void predictsNewRowsByTheSamePosteriorMean() {
        Model model = teacher.fit(trial.study(), quick().build());
        assertThat(model.predict(trial.study().covariates()))
                .containsExactly(model.trainingPredictions().orElseThrow(), within(1e-6));
        Trial fresh = Trial.simulate(6, 500, 4, 0.5, x -> x[0] > 0 ? 2 : 0);
        assertThat(fresh.rmse(model.predict(fresh.study().covariates()))).isLessThan(0.35);
    }

    @Test
    void repeatsAtAnyThreadCountAndInAnyUnit() {
        double[] effects = effects(trial.study(), quick().workers(Workers.of(1)));
        assertThat(effects(trial.study(), quick().workers(Workers.of(3)))).containsExactly(effects);
        for (double unit : new double[] {1e-200, 1234.5, 1e200}) {
            double[] outcome = Arrays.stream(trial.study().outcome())
                    .map(y -> (y + 7) * unit)
                    .toArray();
            double[] scaled = effects(trial.study().withOutcome(outcome), quick());
            assertThat(Figures.rmse(
                            Arrays.stream(scaled).map(effect -> effect / unit).toArray(), effects))
                    .isLessThan(0.1);
        }
    }

    @Test
    void warnsOfARunTooShortButNotOfTheDefault() {
        Trial reference = Reference.training("additive");
        List<String> warnings = new ArrayList<>();
        effects(reference.study(), reference.context(1).onWarning(warnings::add));
        assertThat(warnings).isEmpty();
        effects(
                reference.study(),
                reference
                        .context(1)
                        .options(Map.of("burnIn", "10", "draws", "10"))
                        .onWarning(warnings::add));
        assertThat(warnings).singleElement().asString().contains("R-hat", "bcf.draws");
    }

    @Test
    void weightsChooseThePopulation() {
        double[] outcome = trial.study().outcome();
        double[] treatment = trial.study().treatment();
        double[] weights = new double[outcome.length];
        for (int row = 0; row < outcome.length; row++) {
            weights[row] = row % 2 == 0 ? 9000 : 1000;
            outcome[row] += row % 2 == 0 ? 0 : 3 * treatment[row];
        }
        double[] effects = effects(trial.study().withOutcome(outcome).withWeights(weights), quick());
        assertThat(Figures.mean(effects))
                .isCloseTo(Figures.mean(trial.trueEffect().toArray()) + 0.3, within(0.2));
    }

    @Test
    void doesNotPutClustersOwnEffectsDownToTheirCovariates() {
        SplittableRandom random = Seed.of(7).random();
        int[] clusters = IntStream.range(0, 400).map(row -> row / 10).toArray();
        double[] shocks = DoubleStream.generate(random::nextGaussian).limit(40).toArray();
        double[] treatment = trial.study().treatment();
        double[] outcome = new double[400];
        Arrays.setAll(outcome, row -> treatment[row] * (1 + shocks[clusters[row]]) + 0.3 * random.nextGaussian());
        Study study = Study.of(trial.study().covariates().select(clusters), treatment, outcome);

        double[] ignoring = effects(study, quick());
        double[] modelling = effects(study.withClusters(clusters), quick());
        assertThat(Figures.covariance(modelling, modelling)).isLessThan(0.2 * Figures.covariance(ignoring, ignoring));
    }

    @Test
    void adjustsForConfoundingWithUnequalArmsAndABinaryOutcome() {
        SplittableRandom random = Seed.of(8).random();
        Table covariates = Trial.simulate(8, 2000, 3, 1, x -> 0).study().covariates();
        double[] risk = Arrays.stream(covariates.column("x1").toArray())
                .map(x -> x > 0 ? 0.4 : 0.05)
                .toArray();
        double[] treatment =
                Arrays.stream(risk).map(p -> random.nextDouble() < p ? 1 : 0).toArray();
        double[] outcome = new double[risk.length];
        Arrays.setAll(outcome, row -> random.nextDouble() < risk[row] + 0.2 * treatment[row] ? 1 : 0);
        double[] effects = effects(Study.of(covariates, treatment, outcome), quick().propensities(() -> risk));
        assertThat(Figures.mean(effects)).isCloseTo(0.2, within(0.08));
    }

    @ParameterizedTest
    @ValueSource(strings = {"by-arm", "common"})
    void survivesDegenerateData(String noise) {
        Map<String, String> options = new HashMap<>(SHORT);
        options.put("noise", noise);
        Study study = trial.study();
        assertThat(effects(study.withOutcome(new double[400]), quick().options(options)))
                .containsOnly(0);
        for (double effect : effects(study.withOutcome(study.treatment()), quick().options(options))) {
            assertThat(effect).isCloseTo(1, within(0.02));
        }
        Study bare = study.withCovariates(study.covariates().withColumns(List.of()));
        assertThat(Figures.mean(effects(bare, quick().options(options)))).isCloseTo(1, within(0.4));
        Study two = Study.of(Table.of(Column.numeric("x", 1, 2)), new double[] {0, 1}, new double[] {3, 5});
        for (double effect : effects(two, quick().options(options).propensities(() -> new double[] {0.5, 0.5}))) {
            assertThat(effect).isBetween(0.0, 2.0);
        }
    }

    @Test
    void reportsProgressAndStopsWhenCancelled() {
        AtomicBoolean started = new AtomicBoolean();
        Context.Builder context = quick().workers(Workers.of(2, started::get)).onProgress(done -> started.set(true));
        assertThatThrownBy(() -> effects(trial.study(), context)).isInstanceOf(CancellationException.class);
    }

    private Context.Builder quick() {
        return trial.context(1).options(SHORT);
    }

    private double[] effects(Study study, Context.Builder context) {
        return teacher.fit(study, context.build()).trainingPredictions().orElseThrow();
    }
}
