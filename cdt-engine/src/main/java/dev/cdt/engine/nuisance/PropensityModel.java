package dev.cdt.engine.nuisance;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import java.io.Serializable;
import java.util.List;

/** Predicts new rows' propensities, unclipped, as the mean of the folds' models. */
public record PropensityModel(List<Model> folds) implements Serializable {
    public double[] predict(Table covariates, Workers workers) {
        return Nuisances.average(
                workers.map(folds.size(), fold -> folds.get(fold).predict(covariates)));
    }
}
