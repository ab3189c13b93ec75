package dev.cdt.engine.nuisance;

import java.io.Serializable;
import java.util.Optional;

/**
 * Everyone's probability of treatment, kept away from 0 and 1.
 *
 * @param vary false in a trial with one probability for all
 * @param model present if they were estimated
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Propensities(
        double[] training, double[] holdout, boolean vary, Clip clip, long clipped, Optional<PropensityModel> model) {
    /** The bounds that propensities are moved into. */
    public record Clip(double lower, double upper) implements Serializable {
        public double apply(double propensity) {
            return Math.max(lower, Math.min(upper, propensity));
        }
    }
}
