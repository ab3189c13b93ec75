package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.intake.ArmCounts;
import java.util.Optional;

/**
 * An estimate with its interval, which may be lopsided, and with the ratio of its arms' means if that has an interval.
 *
 * @param events for a binary outcome, the rows of each arm that had the event
 */
public record Reported(Estimate estimate, Bounds bounds, Optional<Bounds> ratio, Optional<ArmCounts> events) {
    /** With t intervals. */
    public static Reported of(Estimate estimate) {
        return new Reported(estimate, Bounds.of(estimate), Bounds.riskRatio(estimate), Optional.empty());
    }

    Reported withEvents(Optional<ArmCounts> counts) {
        return new Reported(estimate, bounds, ratio, counts);
    }
}
