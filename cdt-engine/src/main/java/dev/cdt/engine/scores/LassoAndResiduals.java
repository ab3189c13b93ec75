package dev.cdt.engine.scores;

import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.estimand.LogOdds;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;

/** A lasso plus a multiple of a flexible model of its residuals. If logistic, they add up on the log-odds scale. */
record LassoAndResiduals(Encoding encoding, LinesAndCurve lasso, Model residuals, double multiple, boolean logistic)
        implements Model, Serializable {
    @Override
    public double[] predict(Table covariates) {
        double[] sums = lasso.at(encoding.apply(covariates));
        double[] rest = multiple == 0 ? new double[sums.length] : residuals.predict(covariates);
        return Vectors.of(sums.length, row -> {
            double sum = sums[row] + multiple * rest[row];
            return logistic ? LogOdds.expit(sum) : sum;
        });
    }
}
