package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/** Cox's log hazard ratio of treated over control, with a baseline for each stratum. It is NaN where the rows give none. */
record HazardRatio(double log, double error) {
    /** Where the likelihood rises for ever, as when an arm has no events, next to no information is left. */
    private static final double LEAST_INFORMATION = 1e-5;

    private static final HazardRatio NONE = new HazardRatio(Double.NaN, Double.NaN);

    static HazardRatio of(Times rows) {
        if (Arrays.stream(rows.events()).sum() == 0) {
            return NONE;
        }
        Study study = rows.study();
        double[] weights = study.weights();
        double heaviest = Arrays.stream(weights).max().orElseThrow();
        Times scaled = rows.with(study.withWeights(Vectors.of(weights.length, row -> weights[row] / heaviest)));
        Cox.Fit fit =
                new Cox(scaled, scaled.tiesByStratum()).fit(List.of(study.treatment()), new double[0], 1e-10, 1e-16);
        double information = fit.information[0][0];
        if (!(information > LEAST_INFORMATION)) {
            return NONE;
        }
        return new HazardRatio(
                fit.coefficients[0],
                study.isClustered() || !Vectors.isConstant(weights)
                        ? rows.standardError(fit.scoreParts) / information
                        : 1 / Math.sqrt(information));
    }
}
