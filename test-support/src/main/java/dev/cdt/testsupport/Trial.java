package dev.cdt.testsupport;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;

/** A simulated study with each row's true effect. */
public record Trial(Study study, Column trueEffect) {
    /** Standard normal covariates x1, x2, ...; a fair coin for treatment; y = z effect(x) + x3 + noise. */
    public static Trial simulate(long seed, int rows, int columns, double noise, ToDoubleFunction<double[]> effect) {
        SplittableRandom random = Seed.of(seed).random();
        double[][] x = new double[rows][columns];
        double[] treatment = new double[rows];
        double[] outcome = new double[rows];
        double[] truth = new double[rows];
        for (int row = 0; row < rows; row++) {
            Arrays.setAll(x[row], j -> random.nextGaussian());
            treatment[row] = random.nextInt(2);
            truth[row] = effect.applyAsDouble(x[row]);
            outcome[row] = treatment[row] * truth[row] + x[row][2] + noise * random.nextGaussian();
        }
        return new Trial(Study.of(Table.ofRows(x), treatment, outcome), Column.numeric("true_effect", truth));
    }

    /** A context whose propensity is the share of rows that were treated. */
    public Context.Builder context(long seed) {
        double[] propensities = new double[study.rowCount()];
        Arrays.fill(propensities, Figures.mean(study.treatment()));
        return Context.builder().seed(Seed.of(seed)).workers(Workers.of(2)).propensities(() -> propensities);
    }

    /** The root mean squared error of predicted effects. */
    public double rmse(double[] predicted) {
        return Figures.rmse(predicted, trueEffect.toArray());
    }

    /** The covariates with the treatment as column z and the outcome as column y. */
    public Table table() {
        List<Column> columns = new ArrayList<>(study.covariates().columns());
        columns.add(Column.numeric("z", study.treatment()));
        columns.add(Column.numeric("y", study.outcome()));
        return Table.of(columns);
    }
}
