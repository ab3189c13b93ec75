package dev.cdt.teacher.rspline;

import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.learn.linear.LinearModel;
import java.io.Serializable;

/** A linear model of a table's expanded columns. */
record BasisModel(Basis basis, LinearModel linear) implements Model, Serializable {
    @Override
    public double[] predict(Table covariates) {
        return linear.predict(basis.expand(covariates), covariates.rowCount());
    }
}
