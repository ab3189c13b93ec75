package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/** Cox's log hazard ratio of treated over control, with a baseline for each stratum. It is NaN where the rows give none. */
record HazardRatio(double log, double error) {
    static HazardRatio of(Times rows) {
        Study study = rows.study();
        double[] weights = study.weights();
        double heaviest = Arrays.stream(weights).max().orElse(1);
        return new CoxLikelihood(rows)
                .fit(
                        Vectors.allRows(weights.length),
                        study.withWeights(Vectors.of(weights.length, row -> weights[row] / heaviest)),
                        List.of())
                .map(fit -> new HazardRatio(
                        fit.coefficient(),
                        study.isClustered() || !Vectors.isConstant(weights)
                                ? rows.standardError(fit.influence())
                                : Math.sqrt(fit.variance())))
                .orElse(new HazardRatio(Double.NaN, Double.NaN));
    }
}
