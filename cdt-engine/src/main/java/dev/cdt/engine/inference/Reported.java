package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import java.util.Optional;

/** An estimate with its interval, which may be lopsided, and with the ratio of its arms' means if that has an interval. */
public record Reported(Estimate estimate, Bounds bounds, Optional<Bounds> ratio) {
    /** With t intervals. */
    public static Reported of(Estimate estimate) {
        return new Reported(estimate, Bounds.of(estimate), Bounds.riskRatio(estimate));
    }
}
