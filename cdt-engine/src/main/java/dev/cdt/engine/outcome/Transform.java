package dev.cdt.engine.outcome;

import dev.cdt.api.spi.Context;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;

/**
 * Turns censored times into outcomes with the mean that they would have had without censoring, given arm and covariates,
 * if either the model of the event or that of censoring is right (Cui and others 2023).
 *
 * <p>A row's outcome is the forecast made for it at the start, plus each later revision of that forecast divided by the
 * chance of having been followed long enough to see it. That is the augmented inverse-probability-of-censoring score,
 * summed by parts.
 */
final class Transform {
    /** Some rows' outcomes, and the chance of each one's being followed to the horizon, before any bound. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record Applied(double[] outcomes, double[] followed) {}

    private final SurvivalEstimand goal;
    private final Encoding encoding;
    private final Grid grid;
    private final Hazard event;
    private final Hazard censoring;

    Transform(Times rows, SurvivalEstimand goal, Context context) {
        this.goal = goal;
        encoding = Encoding.numeric(rows.study().covariates());
        grid = new Grid(rows, goal.horizon());
        Times encoded = encode(rows);
        event = new Hazard(encoded, grid, Hazard.Exit.EVENT, context);
        censoring = new Hazard(encoded, grid, Hazard.Exit.CENSORING, context);
    }

    /** Scores rows that were not fitted. No chance of being followed is taken as less than the bound. */
    Applied apply(Times rows, double bound) {
        Times encoded = encode(rows);
        Hazard.Odds failing = event.of(encoded.study());
        Hazard.Odds lost = censoring.of(encoded.study());
        int[] exits = grid.exits(rows);
        double[] times = rows.study().outcome();
        double[] followed = Vectors.ones(exits.length);
        double[] outcomes = new double[exits.length];
        int periods = grid.periods();
        double[] forecasts = new double[periods + 1];
        forecasts[periods] = goal.ofSurvivor();
        for (int row = 0; row < exits.length; row++) {
            for (int k = periods - 1; k >= 0; k--) {
                double survives = 1 / (1 + failing.of(row, k));
                forecasts[k] = survives * forecasts[k + 1] + (1 - survives) * goal.ofEventAt(grid.mean(k));
            }
            // The revisions add up to the last forecast, so only their extra weight is summed: none without censoring.
            double latest = forecasts[0];
            double extra = 0;
            for (int k = 0; k < periods; k++) {
                followed[row] /= 1 + lost.of(row, k);
                if (exits[row] >= Hazard.Exit.EVENT.step(k)) {
                    double next =
                            exits[row] == Hazard.Exit.EVENT.step(k) ? goal.ofEventAt(times[row]) : forecasts[k + 1];
                    extra += (next - latest) * (1 / Math.max(bound, followed[row]) - 1);
                    latest = next;
                }
            }
            outcomes[row] = latest + extra;
        }
        return new Applied(outcomes, followed);
    }

    private Times encode(Times rows) {
        return rows.with(rows.study().withCovariates(encoding.apply(rows.study().covariates())));
    }
}
