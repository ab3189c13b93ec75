package dev.cdt.engine.document;

import java.util.Optional;

/** The fields of an observational effect's sensitivity to hidden confounding. */
public final class SensitivityFormat {
    private SensitivityFormat() {}

    public record Sensitivity(
            @Json(required = true) double robustness,
            double intervalRobustness,
            @Json(required = true) double biasScale,
            @Json(omitted = true) Optional<Yardstick> yardstick) {}

    public record Yardstick(
            String feature,
            @Json(required = true) double outcomeShare,
            @Json(required = true) double treatmentShare,
            @Json(required = true) double strength) {}
}
