package dev.cdt.engine.scores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Context;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Trial;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;

/** The built-in models against known truths, in rows that they did not see. */
class FoldFitterTest {
    private static final Context CONTEXT =
            Context.builder().workers(Workers.of(1)).build();
    private static final Table NEW_ROWS =
            Trial.simulate(9, 1000, 4, 1, x -> 0).study().covariates();

    private static double[] of(Table table, ToDoubleFunction<double[]> value) {
        return Arrays.stream(table.toRows()).mapToDouble(value).toArray();
    }

    private static Study study(ToDoubleFunction<double[]> chance, ToDoubleFunction<double[]> control) {
        SplittableRandom random = new SplittableRandom(1);
        Table table = Trial.simulate(1, 2000, 4, 1, x -> 0).study().covariates();
        double[] z = of(table, x -> random.nextDouble() < chance.applyAsDouble(x) ? 1 : 0);
        double[] means = of(table, control);
        return Study.of(table, z, Vectors.of(2000, row -> means[row] + 2 * z[row] + 0.5 * random.nextGaussian()));
    }

    private static double logistic(double logOdds) {
        return 1 / (1 + Math.exp(-logOdds));
    }

    @Test
    void aLinearOutcomeIsRecoveredInBothArmsUnderConfounding() {
        ToDoubleFunction<double[]> control = x -> 5 + x[0] - 2 * x[1];
        double[][] predicted = new FoldFitter(study(x -> logistic(x[0]), control), CONTEXT, "", false)
                .outcome()
                .predict(NEW_ROWS);
        assertThat(Figures.rmse(predicted[0], of(NEW_ROWS, control))).isLessThan(0.08);
        assertThat(Figures.rmse(predicted[1], of(NEW_ROWS, x -> control.applyAsDouble(x) + 2)))
                .isLessThan(0.08);
    }

    /** The best line would leave an error of 0.75. */
    @Test
    void aCornerThatNoLineFitsIsLearnt() {
        ToDoubleFunction<double[]> control = x -> x[0] > 0 && x[1] > 0 ? 2.3 : 0;
        double[][] predicted = new FoldFitter(study(x -> 0.5, control), CONTEXT, "", false)
                .outcome()
                .predict(NEW_ROWS);
        assertThat(Figures.rmse(predicted[0], of(NEW_ROWS, control))).isLessThan(0.4);
    }

    /** One shape for both arms would leave an error of 0.5 in each. */
    @Test
    void underConfoundingEachArmGetsItsOwnShapeAndTheModelCanTravel() throws IOException, ClassNotFoundException {
        Study study = study(x -> logistic(x[0]), x -> x[0]);
        double[] more = Vectors.product(study.treatment(), of(study.covariates(), x -> x[1] * x[2]));
        OutcomeModel.Fitted model = new FoldFitter(
                        study.withOutcome(Vectors.plus(study.outcome(), more)), CONTEXT, "", false)
                .confoundedOutcome();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(model);
        }
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
            double[][] predicted = ((OutcomeModel.Fitted) in.readObject()).predict(NEW_ROWS);
            assertThat(Figures.rmse(predicted[0], of(NEW_ROWS, x -> x[0]))).isLessThan(0.35);
            assertThat(Figures.rmse(predicted[1], of(NEW_ROWS, x -> x[0] + 2 + x[1] * x[2])))
                    .isLessThan(0.35);
        }
    }

    @Test
    void aSteepPropensityKeepsItsTails() {
        ToDoubleFunction<double[]> chance = x -> logistic(3 * (x[0] + x[1]));
        double[] predicted = new FoldFitter(study(chance, x -> 0), CONTEXT, "", false)
                .propensity()
                .predict(NEW_ROWS);
        assertThat(Arrays.stream(predicted).filter(value -> value < 0.01).count())
                .isGreaterThan(Arrays.stream(of(NEW_ROWS, chance))
                                .filter(value -> value < 0.01)
                                .count()
                        * 2
                        / 3);
    }

    @Test
    void aLogisticPropensityIsRecoveredAndWeightsCountAsRows() {
        ToDoubleFunction<double[]> logOdds = x -> x[0] - 0.5 * x[1];
        Study study = study(x -> logistic(logOdds.applyAsDouble(x)), x -> 0);
        assertThat(Figures.rmse(
                        new FoldFitter(study, CONTEXT, "", false).propensity().predict(NEW_ROWS),
                        of(NEW_ROWS, x -> logistic(logOdds.applyAsDouble(x)))))
                .isLessThan(0.04);

        // Counting each treated row three times triples the odds.
        double[] z = study.treatment();
        Study weighted = study.withWeights(Vectors.of(z.length, row -> 1 + 2 * z[row]));
        assertThat(Figures.rmse(
                        new FoldFitter(weighted, CONTEXT, "", false)
                                .propensity()
                                .predict(NEW_ROWS),
                        of(NEW_ROWS, x -> logistic(logOdds.applyAsDouble(x) + Math.log(3)))))
                .isLessThan(0.04);
    }

    @Test
    void newRowsGetTheFoldsMeanWithTheOffsetBackAndWithinTheOutcomesRange() {
        Table table = Table.of(Column.numeric("x", -9, 1, 9));
        OutcomeModel.Fitted line = rows ->
                new double[][] {rows.column("x").toArray(), rows.column("x").toArray()};
        OutcomeModel.Fitted flat = rows -> new double[][] {{1, 1, 1}, {3, 3, 3}};
        RuleEffects offset = new RuleEffects(List.of(Rule.of(Condition.lessThan("x", 5))), List.of(0.5));
        assertThat(new Outcomes(List.of(line, flat), offset, -3, 5.5).predict(table, Workers.of(1)))
                .isDeepEqualTo(new double[][] {{-3, 1, 5}, {-2.5, 2.5, 5.5}});
    }

    @Test
    void foldsThatPartAClusterAreRefused() {
        Study study = Trial.simulate(1, 6, 3, 1, x -> 0).study().withClusters(new int[] {0, 0, 1, 1, 2, 2});
        CrossFits parting = new CrossFits((design, count, seed) -> Folds.of(0, 0, 0, 1, 1, 1), Workers.of(1));
        assertThatThrownBy(() -> parting.fit(study, 2, Seed.of(1), done -> {}, (outside, inside, seed) -> inside))
                .hasMessageContaining("one cluster's rows in different folds");
    }
}
