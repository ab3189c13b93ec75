package dev.cdt.engine.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.engine.document.SurvivalFormat;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Reference;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SurvivalPartsTest {
    private static final Context CONTEXT =
            Context.builder().workers(Workers.of(1)).build();

    /** The figures are those of R's package survival, with its robust errors times the root of 100 / 99. */
    @Test
    void weightsClustersAndTiesAgreeWithR() {
        Table table = Reference.table("survival.csv").select(Vectors.allRows(400));
        Times rows = new Times(
                Study.of(
                                table,
                                table.column("z").toArray(),
                                Vectors.of(
                                        400,
                                        row -> Math.ceil(table.column("time").get(row))))
                        .withWeights(Vectors.of(
                                400, row -> Math.exp(table.column("x5").get(row) / 2)))
                        .withClusters(
                                IntStream.range(0, 400).map(row -> row / 4).toArray()),
                table.column("event").toArray());
        SurvivalFormat.Arms arms = new Curves(rows, 24).of(rows, rows, true);
        assertThat(new double[] {
                    Math.log(arms.hazardRatio().estimate()), arms.logHazardRatioSe(),
                    arms.control().survival(), arms.treated().survival(),
                    arms.control().survivalSe(), arms.treated().survivalSe()
                })
                .containsExactly(
                        new double[] {-0.2819546011, 0.1673884244, 0.35551237, 0.4667379709, 0.046954199, 0.0469288775},
                        within(1e-7));
        HazardRatio stratified = HazardRatio.of(rows.with(rows.study()
                .withStrata(IntStream.range(0, 400).map(row -> row / 40).toArray())));
        assertThat(new double[] {stratified.log(), stratified.error()})
                .containsExactly(new double[] {-0.39387405982, 0.16111688921}, within(1e-7));
        List<double[]> columns = Stream.of("x1", "x2", "x3")
                .map(name -> table.column(name).toArray())
                .toList();
        assertThat(new Cox(rows).fit(columns, new double[0], 0, 1e-16).coefficients)
                .containsExactly(new double[] {-0.2018398149, 0.1065279272, 0.5321572886}, within(1e-7));
    }

    @Test
    void aCurveEndsWithItsFollowUpAndAnArmWithoutEventsHasNoHazardRatio() {
        Times rows = new Times(
                Study.of(Table.of(Column.numeric("x", new double[6])), new double[] {0, 0, 0, 0, 1, 1}, new double[] {
                    1, 1, 2, 4, 3, 3
                }),
                new double[] {1, 0, 1, 1, 0, 0});
        SurvivalFormat.Arms arms = new Curves(rows, 5).of(rows, rows, true);
        assertThat(arms.control().times()).containsExactly(1.0, 2.0, 4.0);
        assertThat(arms.control().heights()).containsExactly(0.75, 0.375, 0.0);
        assertThat(arms.control().restrictedMean()).isEqualTo(1 + 0.75 + 2 * 0.375);
        assertThat(arms.treated().restrictedMean()).isNaN();
        assertThat(arms.treated().survival()).isNaN();
        assertThat(arms.hazardRatio().estimate()).isNaN();
    }

    @ParameterizedTest
    @CsvSource({"61.5, 60", "60, 60", "59.99, 50", "0.3, 0.3", "0.0199, 0.015", "1, 1", "1826, 1500", "99, 80"})
    void aHorizonIsRoundedDown(double time, double round) {
        assertThat(Horizon.roundDown(time)).isEqualTo(round);
    }

    @Test
    void withoutCensoringBeforeTheHorizonTheOutcomeIsAsObserved() {
        Times rows = draw(1, 500, x -> Math.exp(x), x -> 1e-12, false);
        double[] times = rows.study().outcome();
        assertThat(new Transform(rows, new SurvivalEstimand(true, 1), CONTEXT)
                        .apply(rows, 0.05)
                        .outcomes())
                .isEqualTo(Vectors.of(500, row -> Math.min(1, times[row])));
        assertThat(new Transform(rows, new SurvivalEstimand(false, 1), CONTEXT)
                        .apply(rows, 0.05)
                        .outcomes())
                .isEqualTo(Vectors.of(500, row -> times[row] > 1 ? 1 : 0));
    }

    /** The models are fitted where one of the two hazards is another, so that one is wrong and the other must make up. */
    @ParameterizedTest
    @ValueSource(strings = {"event", "censoring", "both"})
    void oneRightModelIsEnough(String wrong) {
        DoubleUnaryOperator right = x -> Math.exp(0.7 * x);
        DoubleUnaryOperator other = x -> Math.exp(-0.7 * x) / 2;
        Times fitted = draw(
                2, 20_000, wrong.equals("censoring") ? right : other, wrong.equals("event") ? right : other, false);
        Times rows = draw(3, 60_000, right, right, false);
        for (SurvivalEstimand goal : List.of(new SurvivalEstimand(true, 0.5), new SurvivalEstimand(false, 0.5))) {
            double[] x = rows.study().covariates().column("x").toArray();
            double truth = Arrays.stream(x)
                    .map(right)
                    .map(rate -> goal.restrictedMean() ? -Math.expm1(-rate / 2) / rate : Math.exp(-rate / 2))
                    .average()
                    .orElseThrow();
            double error = Math.abs(Figures.mean(new Transform(fitted, goal, CONTEXT)
                                    .apply(rows, 0.01)
                                    .outcomes())
                            - truth)
                    / goal.ofSurvivor();
            assertThat(error).isBetween(wrong.equals("both") ? 0.03 : 0, wrong.equals("both") ? 1 : 0.007);
        }
    }

    /** Both hazards are U-shaped, which lines cannot follow; at visits, times are heavily tied as well. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void curvedHazardsLeaveNoBiasWhereKaplanMeierHasOne(boolean visits) {
        DoubleUnaryOperator hazard = x -> 0.25 * Math.exp(1.2 * Math.min(2, Math.abs(x)));
        SurvivalEstimand goal = new SurvivalEstimand(false, 1);
        Times rows = draw(5, 60_000, hazard, hazard, visits);
        double truth = Arrays.stream(rows.study().covariates().column("x").toArray())
                .map(x -> Math.exp(-hazard.applyAsDouble(x)))
                .average()
                .orElseThrow();
        Transform model = new Transform(draw(4, 5000, hazard, hazard, visits), goal, CONTEXT);
        assertThat(Figures.mean(model.apply(rows, 0.05).outcomes())).isCloseTo(truth, within(0.007));
        assertThat(new KaplanMeier(rows, 1).at(1)).isGreaterThan(truth + 0.014);
    }

    private static Times draw(
            long seed, int count, DoubleUnaryOperator event, DoubleUnaryOperator censoring, boolean visits) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] x = Vectors.of(count, row -> random.nextGaussian());
        DoubleUnaryOperator seen = time -> visits ? Math.ceil(4 * time) / 4 : time;
        double[] due =
                Vectors.of(count, row -> seen.applyAsDouble(random.nextExponential() / event.applyAsDouble(x[row])));
        double[] lost = Vectors.of(
                count, row -> seen.applyAsDouble(random.nextExponential() / censoring.applyAsDouble(x[row])));
        return new Times(
                Study.of(
                        Table.of(Column.numeric("x", x)),
                        Vectors.of(count, row -> row % 2),
                        Vectors.of(count, row -> Math.min(due[row], lost[row]))),
                Vectors.of(count, row -> due[row] <= lost[row] ? 1 : 0));
    }
}
