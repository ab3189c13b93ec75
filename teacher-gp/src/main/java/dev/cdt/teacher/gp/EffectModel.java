package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;

/** The posterior mean of the effect, in the outcome's unit. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record EffectModel(Covariates covariates, Basis basis, double[] coefficients) implements Model, Serializable {
    @Override
    public double[] predict(Table table) {
        Workers workers = Workers.of(1);
        double[] effects = new double[table.rowCount()];
        double[][] columns = covariates.apply(table);
        for (int[] rows : Sums.blocks(Vectors.allRows(effects.length))) {
            double[][] points = Matrices.transpose(Observations.select(columns, rows), rows.length);
            Vectors.scatter(basis.effects(points, coefficients, workers), rows, effects);
        }
        return effects;
    }
}
