package dev.cdt.teacher.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Trial;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GaussianProcessTeacherTest {
    private static double bent(double[] x) {
        return x[0] + Math.abs(x[1]);
    }

    @Test
    void learnsASmoothEffectOfItsOwnAndOfNewRows() {
        Trial trial = Trial.simulate(101, 500, 6, 1, GaussianProcessTeacherTest::bent);
        Trial fresh = Trial.simulate(102, 600, 6, 1, GaussianProcessTeacherTest::bent);
        Model model = fit(trial.study());
        // The best straight line leaves 0.6.
        assertThat(trial.rmse(own(model))).isLessThan(0.45);
        assertThat(fresh.rmse(model.predict(fresh.study().covariates()))).isLessThan(0.45);
    }

    @Test
    void findsAProductAmongAHundredCovariates() {
        Trial trial = Trial.simulate(103, 500, 100, 1, x -> 1.5 * x[40] * x[90]);
        assertThat(trial.rmse(own(fit(trial.study())))).isLessThan(0.9);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 100})
    void givesNearlyOneEffectWhereThereIsOnlyOne(int columns) {
        // The average effect's own variance is 4 / 400.
        assertThat(meanOf(
                        5,
                        seed -> variance(own(fit(
                                Trial.simulate(seed, 400, columns, 1, x -> 1).study())))))
                .isLessThan(0.02);
    }

    @Test
    void doesNotTakeTheNoiseThatAClusterSharesForAnEffect() {
        int[] clusters = IntStream.range(0, 900).map(row -> row / 15).toArray();
        assertThat(meanOf(5, seed -> {
                    Study each = Trial.simulate(seed, 60, 5, 1, x -> 0).study();
                    return variance(own(fit(each.select(clusters).withClusters(clusters))));
                }))
                .isLessThan(0.05);
    }

    @Test
    void swappingTheArmsReversesTheSigns() {
        Study study =
                Trial.simulate(104, 200, 4, 1, GaussianProcessTeacherTest::bent).study();
        Study swapped =
                Study.of(study.covariates(), Vectors.minus(Vectors.ones(200), study.treatment()), study.outcome());
        int[] pairs = IntStream.range(0, 200).map(row -> row / 2).toArray();
        assertThat(Vectors.plus(own(fit(study)), own(fit(swapped)))).containsExactly(new double[200], within(1e-6));
        assertThat(Vectors.plus(own(fit(study.withClusters(pairs))), own(fit(swapped.withClusters(pairs)))))
                .containsExactly(new double[200], within(1e-6));
    }

    @Test
    void theOrderOfColumnsAndConstantOnesChangeNothing() {
        Study study =
                Trial.simulate(105, 300, 5, 1, GaussianProcessTeacherTest::bent).study();
        List<Column> columns = new ArrayList<>(study.covariates().columns());
        columns.add(Column.numeric("constant", Vectors.ones(300)));
        Collections.reverse(columns);
        assertThat(own(fit(study.withCovariates(Table.of(columns))))).containsExactly(own(fit(study)), within(1e-6));
    }

    @Test
    void wildValuesDoNotHideTheEffect() {
        Trial trial = Trial.simulate(106, 500, 4, 1, x -> 2 * x[0]);
        double[][] x = trial.study().covariates().toRows();
        double[] y = trial.study().outcome();
        x[0][0] = 1e9;
        x[1][2] = -1e9;
        y[2] = 1e6;
        assertThat(trial.rmse(own(fit(Study.of(Table.ofRows(x), trial.study().treatment(), y)))))
                .isLessThan(0.7);
    }

    @Test
    void keepsRareEventsAndAmountsAmongZeros() {
        for (int amounts : new int[] {1, 30}) {
            double[] z = Vectors.of(6000, row -> row % 2);
            double[] y = Vectors.of(6000, row -> row % 200 == 1 ? 1 + row / 200 % amounts : 0);
            Table x = Trial.simulate(107, 6000, 3, 1, row -> 0).study().covariates();
            assertThat(Figures.mean(own(fit(Study.of(x, z, y)))))
                    .isCloseTo(2 * Figures.mean(y), within(0.1 * Figures.mean(y)));
        }
    }

    @Test
    void fitsAnOutcomeWithoutNoiseHoweverLongItClimbs() {
        Trial trial = Trial.simulate(108, 300, 3, 0, x -> x[0] + Math.sin(x[1]));
        Model model = new GaussianProcessTeacher()
                .fit(
                        trial.study(),
                        context(trial.study()).options(Map.of("steps", "150")).build());
        assertThat(trial.rmse(own(model))).isLessThan(0.05);
    }

    @Test
    void staysWithinReasonOnEightRows() {
        Study study = Trial.simulate(109, 8, 12, 1, x -> 1).study();
        DoubleSummaryStatistics y = Arrays.stream(study.outcome()).summaryStatistics();
        assertThat(own(fit(study))).containsExactly(new double[8], within(y.getMax() - y.getMin()));
    }

    @Test
    void manyRowsGiveTheSameBitsAtAnyThreadCountAndAfterSerialization() throws IOException, ClassNotFoundException {
        Trial trial = Trial.simulate(110, 5000, 4, 1, GaussianProcessTeacherTest::bent);
        Study study = trial.study();
        Model model = fit(study);
        assertThat(trial.rmse(own(model))).isLessThan(0.2);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(new GaussianProcessTeacher()
                    .fit(study, context(study).workers(Workers.of(3)).build()));
        }
        Model copy = (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(own(copy)).isEqualTo(own(model));
        assertThat(copy.predict(study.covariates())).isEqualTo(model.predict(study.covariates()));
    }

    @Test
    void refusesMoreColumnsThanItCanInvert() {
        assertThatThrownBy(() -> fit(Trial.simulate(111, 20, 1001, 1, x -> 0).study()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("--covariates");
    }

    /** The outcome predictions know nothing. */
    static Context.Builder context(Study study) {
        double[] zeros = new double[study.rowCount()];
        return Context.builder()
                .propensities(() -> Vectors.of(zeros.length, row -> 0.5))
                .outcomes(() -> zeros, () -> zeros);
    }

    private static Model fit(Study study) {
        return new GaussianProcessTeacher().fit(study, context(study).build());
    }

    private static double[] own(Model model) {
        return model.trainingPredictions().orElseThrow();
    }

    private static double variance(double[] values) {
        return Vectors.variance(values, Vectors.ones(values.length));
    }

    private static double meanOf(int trials, IntToDoubleFunction figure) {
        return IntStream.range(200, 200 + trials).mapToDouble(figure).average().orElseThrow();
    }
}
