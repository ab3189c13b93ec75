package dev.cdt.teacher.grf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Reference;
import dev.cdt.testsupport.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CausalForestTeacherTest {
    private static double[] effects(Study study, Context.Builder context) {
        return new CausalForestTeacher()
                .fit(study, context.build())
                .trainingPredictions()
                .orElseThrow();
    }

    private static Context.Builder quick(Trial trial) {
        return trial.context(1).options(Map.of("trees", "300"));
    }

    private static Trial step(long seed, int rows) {
        return Trial.simulate(seed, rows, 5, 0.5, x -> x[0] > 0 ? 2 : 0);
    }

    @Test
    void matchesTheRPackage() {
        double ours = 0;
        double theirs = 0;
        for (String design : Reference.DESIGNS) {
            Trial trial = Reference.training(design);
            for (int seed = 0; seed < 3; seed++) {
                double[] effects = effects(trial.study(), trial.context(seed));
                ours += trial.rmse(effects);
                theirs += Reference.summary(design, "grf", "rmse_mean");
                assertThat(Figures.correlation(effects, Reference.predictions(design, "grf")))
                        .as(design)
                        .isGreaterThan(Reference.summary(design, "grf", "correlation_between_seeds") - 0.005);
            }
        }
        assertThat(ours / theirs).isLessThan(1.05);
    }

    @Test
    void givesTheSameBitsAtAnyThreadCount() {
        Trial trial = step(2, 1500);
        double[] one = effects(trial.study(), quick(trial).workers(Workers.of(1)));
        assertThat(effects(trial.study(), quick(trial).workers(Workers.of(2)))).isEqualTo(one);
        assertThat(effects(trial.study(), quick(trial).workers(Workers.of(4)))).isEqualTo(one);
    }

    @Test
    void findsAnEffectInMissingnessOrInCategories() {
        Trial trial = step(3, 2000);
        List<Column> columns = new ArrayList<>(trial.study().covariates().columns());
        Column moderator = columns.get(0);
        SplittableRandom random = new SplittableRandom(1);
        double[] gaps = new double[2000];
        String[] sites = new String[2000];
        for (int row = 0; row < gaps.length; row++) {
            gaps[row] = moderator.get(row) > 0 ? Double.NaN : random.nextGaussian();
            sites[row] = "site " + (2 * random.nextInt(6) + (moderator.get(row) > 0 ? 1 : 0));
        }
        for (Column disguise : List.of(Column.numeric("x1", gaps), Column.categorical("x1", sites))) {
            columns.set(0, disguise);
            assertThat(trial.rmse(effects(trial.study().withCovariates(Table.of(columns)), quick(trial))))
                    .isLessThan(0.2);
        }
    }

    @Test
    void isNotDistractedByHundredsOfMeaninglessCategories() {
        Trial trial = step(4, 2000);
        List<Column> columns = new ArrayList<>(trial.study().covariates().columns());
        columns.add(Column.categorical(
                "postcode",
                new SplittableRandom(1)
                        .ints(2000, 0, 300)
                        .mapToObj(i -> "p" + i)
                        .toArray(String[]::new)));
        assertThat(trial.rmse(effects(trial.study().withCovariates(Table.of(columns)), quick(trial))))
                .isLessThan(1.2 * trial.rmse(effects(trial.study(), quick(trial))));
    }

    @Test
    void weightsChooseThePopulation() {
        Trial trial = Trial.simulate(5, 2000, 4, 0.5, x -> x[3] > 0 ? 2 : 0);
        Table all = trial.study().covariates();
        double[] weights = Arrays.stream(all.column("x4").toArray())
                .map(x -> x > 0 ? 9 : 1)
                .toArray();
        Study blind = trial.study().withCovariates(Table.of(all.columns().subList(0, 3)));
        assertThat(Figures.mean(effects(blind.withWeights(weights), quick(trial))))
                .isCloseTo(1.8, within(0.15));
    }

    @Test
    void aRowsOwnClusterNeverInformsIt() {
        Trial trial = step(6, 600);
        Study study = trial.study()
                .withClusters(IntStream.range(0, 600).map(row -> row / 6).toArray());
        double[] changed = study.outcome();
        Arrays.fill(changed, 0, 6, 0.25);
        Context.Builder context =
                quick(trial).recipe("validated").outcomes(() -> new double[600], () -> new double[600]);
        assertThat(Arrays.copyOf(effects(study.withOutcome(changed), context), 6))
                .containsExactly(Arrays.copyOf(effects(study, context), 6), within(1e-6));
    }

    @Test
    void predictsNewRowsAndScalesWithTheOutcome() {
        Trial trial = step(7, 1500);
        Trial fresh = step(8, 500);
        Study dollars = trial.study()
                .withOutcome(Arrays.stream(trial.study().outcome())
                        .map(y -> 1e9 + 1e4 * y)
                        .toArray());
        double[] effects = new CausalForestTeacher()
                .fit(dollars, quick(trial).build())
                .predict(fresh.study().covariates());
        assertThat(fresh.rmse(Arrays.stream(effects).map(effect -> effect / 1e4).toArray()))
                .isLessThan(0.3);
    }

    @Test
    void aConstantOutcomeHasNoEffect() {
        Trial trial = step(9, 100);
        double[] constant = new double[100];
        Arrays.fill(constant, 0.1);
        assertThat(effects(trial.study().withOutcome(constant), quick(trial))).containsOnly(0.0);
    }

    @Test
    void theRegressorLearnsAMean() {
        Table x = step(10, 2000).study().covariates();
        Table fresh = step(11, 300).study().covariates();
        Model model = new ForestRegressor()
                .fit(Sample.of(x, x.column("x2").toArray()), Context.builder().build());
        assertThat(Figures.rmse(model.predict(fresh), fresh.column("x2").toArray()))
                .isLessThan(0.15);
    }
}
