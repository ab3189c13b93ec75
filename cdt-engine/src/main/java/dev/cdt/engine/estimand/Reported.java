package dev.cdt.engine.estimand;

import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.Welch;
import dev.cdt.engine.design.ArmCounts;
import java.util.Optional;

/**
 * An estimate with its interval, which may be lopsided, and with the ratio of its arms' means if that has an interval.
 *
 * @param events for a binary outcome, the rows of each arm that had the event
 * @param source the same rows' difference in means, if this is on another scale or was corrected for a search
 * @param compliance with an instrument, the effect of assignment on what is taken
 */
public record Reported(
        Estimate estimate,
        Bounds bounds,
        Optional<Bounds> ratio,
        Optional<ArmCounts> events,
        Optional<Reported> source,
        Optional<Estimate> compliance) {
    /** For a subgroup with too few rows in an arm. */
    public static final Estimate UNKNOWN = Estimate.of(Double.NaN, Double.NaN);

    public Reported(Estimate estimate, Bounds bounds, Optional<Bounds> ratio, Optional<ArmCounts> events) {
        this(estimate, bounds, ratio, events, Optional.empty(), Optional.empty());
    }

    /** With t intervals. */
    public static Reported of(Estimate estimate) {
        return new Reported(estimate, Bounds.of(estimate), Bounds.riskRatio(estimate), Optional.empty());
    }

    public Reported withEvents(Optional<ArmCounts> counts) {
        return new Reported(estimate, bounds, ratio, counts, source, compliance);
    }

    /** The difference in means of the same rows, uncorrected. */
    public Reported asDifference() {
        return source.orElse(this);
    }

    /** Another estimate from the same rows. */
    public Reported restated(Estimate other, Bounds interval) {
        return new Reported(other, interval, Optional.empty(), events, Optional.of(asDifference()), compliance);
    }

    /** The same rows' effect on another scale. It keeps the arms' means, whose variances no longer bear on it. */
    Reported rescaled(Estimate other, Bounds interval) {
        return restated(
                estimate.armMeans()
                        .map(arms -> other.withArmMeans(
                                ArmMeans.of(arms.treated(), arms.control(), Double.NaN, Double.NaN, Double.NaN)))
                        .orElse(other),
                interval);
    }

    Reported rescaled(Estimate other) {
        return rescaled(other, Bounds.of(other));
    }

    Reported withCompliance(Estimate share) {
        return new Reported(estimate, bounds, ratio, events, source, Optional.of(share));
    }

    /** A standard error of 0, or one that is only rounding, would claim a certainty that no sample gives. */
    public static boolean hasError(Estimate estimate) {
        return Double.isFinite(estimate.effect() + estimate.standardError())
                && estimate.standardError() > 1e-13 * Math.abs(estimate.effect());
    }

    /** The first effect less the second, with Welch's degrees of freedom. NaN for an unknown correlation. */
    public static Estimate difference(Estimate first, Estimate second, double correlation) {
        double a = first.standardError();
        double b = second.standardError();
        if (!hasError(first) || !hasError(second)) {
            return Estimate.of(first.effect() - second.effect(), Double.NaN);
        }
        double welch = Welch.degrees(new double[] {a * a, b * b}, first.degreesOfFreedom(), second.degreesOfFreedom());
        double shared = Math.max(first.degreesOfFreedom(), second.degreesOfFreedom());
        return Estimate.of(
                        first.effect() - second.effect(),
                        Math.sqrt(Math.max(0, a * a + b * b - 2 * correlation * a * b)))
                .withDegreesOfFreedom(correlation == 0 ? welch : Math.min(welch, shared));
    }
}
