package dev.cdt.engine.scores;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.curves.Curve;
import dev.cdt.learn.linear.LinearModel;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The first stage of an outcome or propensity model, on encoded covariates.
 *
 * @param slopes one for each encoded column
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record LinesAndCurve(double intercept, double[] slopes, Curve curve) implements Serializable {
    /** From a lasso on the encoded columns, then the curve, and then any others, which are left out. */
    static LinesAndCurve of(LinearModel lasso, int width, Curve curve) {
        double[] coefficients = lasso.coefficients();
        return new LinesAndCurve(
                lasso.intercept(), Arrays.copyOf(coefficients, width), curve.times(coefficients[width]));
    }

    double[] at(Table encoded) {
        double[] bends = curve.at(encoded);
        double[] sums = Vectors.of(bends.length, row -> intercept + bends[row]);
        for (int j = 0; j < slopes.length; j++) {
            Column column = encoded.columns().get(j);
            for (int row = 0; slopes[j] != 0 && row < sums.length; row++) {
                sums[row] += slopes[j] * column.get(row);
            }
        }
        return sums;
    }
}
