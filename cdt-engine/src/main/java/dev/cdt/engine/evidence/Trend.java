package dev.cdt.engine.evidence;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;

/** The test of whether the effect rises with one score, by the same slopes and variances as a covariate's trend. */
final class Trend {
    private static final int PARTS = 5;

    /** This share of the mean variance is added to each part's, so that a part with few events cannot outweigh the rest. */
    private static final double SHRINKAGE = 0.2;

    private Trend() {}

    /** The residuals with each row weighted by the precision in its fifth of risk. Rates and amounts are noisier where they are higher. */
    static Residuals byPrecision(double[] risk, Residuals.Rows rows) {
        int[] all = Vectors.allRows(risk.length);
        Factor factor = new Factor(Column.numeric("risk", risk));
        int[] parts = Arrays.stream(all)
                .map(row -> (int) (PARTS * factor.ranks[factor.cells[row]]))
                .toArray();
        double[] means = rows.means(rows.values(), all);
        double[] squares = Vectors.of(all.length, row -> Math.pow(rows.values()[row] - means[rows.arms()[row]], 2));
        double[] weights = Vectors.product(rows.weights(), rows.weights());
        double overall = Vectors.mean(squares, weights);
        double[] variances = Vectors.of(
                PARTS,
                part -> Vectors.mean(squares, Vectors.of(all.length, row -> parts[row] == part ? weights[row] : 0)));
        double[] precise = Vectors.of(
                all.length,
                row -> rows.weights()[row] / (overall > 0 ? variances[parts[row]] / overall + SHRINKAGE : 1));
        return new Residuals(
                new Residuals.Rows(rows.arms(), precise, rows.values(), rows.clusters(), rows.resolution()),
                List.of(all));
    }

    /**
     * The normal deviate; empty if the score is flat, or rests on too few rows.
     *
     * @param score NaN in rows that have none
     */
    static OptionalDouble deviate(double[] score, BiFunction<Factor, Double, Shape> shape, Residuals residuals) {
        int[] rows =
                Hypotheses.grouped(Vectors.rowsWhere(score.length, row -> !Double.isNaN(score[row])), residuals.rows());
        if (rows.length == 0) {
            return OptionalDouble.empty();
        }
        Factor factor = new Factor(Column.numeric("score", score));
        Family family = new Family(
                factor.cells,
                null,
                List.of(shape.apply(factor, 1.0)),
                residuals,
                rows,
                Math.min(1, residuals.designEffect(rows)));
        return Arrays.stream(family.deviates(residuals.terms)).findFirst();
    }
}
