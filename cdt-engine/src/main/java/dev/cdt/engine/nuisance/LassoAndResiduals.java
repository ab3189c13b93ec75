package dev.cdt.engine.nuisance;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.run.Vectors;
import dev.cdt.learn.encoding.Encoding;
import java.io.Serializable;

/**
 * A linear model plus a multiple of a flexible model of its residuals. If logistic, they add up on the log-odds scale.
 *
 * @param coefficients the intercept, then one for each encoded column
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LassoAndResiduals(
        Encoding encoding, double[] coefficients, Model residuals, double multiple, boolean logistic)
        implements Model, Serializable {
    static double[] linear(double[] coefficients, Table encoded) {
        double[] sums = Vectors.of(encoded.rowCount(), row -> coefficients[0]);
        for (int j = 0; j < encoded.columns().size(); j++) {
            Column column = encoded.columns().get(j);
            double coefficient = coefficients[j + 1];
            for (int row = 0; coefficient != 0 && row < sums.length; row++) {
                sums[row] += coefficient * column.get(row);
            }
        }
        return sums;
    }

    static double expit(double logOdds) {
        return 1 / (1 + StrictMath.exp(-logOdds));
    }

    @Override
    public double[] predict(Table covariates) {
        double[] sums = linear(coefficients, encoding.apply(covariates));
        double[] rest = multiple == 0 ? new double[sums.length] : residuals.predict(covariates);
        return Vectors.of(sums.length, row -> {
            double sum = sums[row] + multiple * rest[row];
            return logistic ? expit(sum) : sum;
        });
    }
}
