package dev.cdt.engine.outcome;

/**
 * What is averaged: the time free of the event up to the horizon, or being free of it then.
 *
 * @param restrictedMean true for the first
 */
public record SurvivalEstimand(boolean restrictedMean, double horizon) {
    /** As result.json and --estimand have it. */
    public String kind() {
        return restrictedMean ? "rmst" : "survival";
    }

    KaplanMeier.Figure of(KaplanMeier curve) {
        return restrictedMean ? curve.restrictedMean(horizon) : curve.survival(horizon);
    }

    /** The value of a row whose event comes at this time, which is not after the horizon. */
    double ofEventAt(double time) {
        return restrictedMean ? time : 0;
    }

    /** The value of a row that passes the horizon, which is the highest. */
    public double ofSurvivor() {
        return restrictedMean ? horizon : 1;
    }
}
