package dev.cdt.engine.evidence;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiFunction;

/** The test of whether the effect rises with one score, by the same slopes and variances as a covariate's trend. */
final class Trend {
    private Trend() {}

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
