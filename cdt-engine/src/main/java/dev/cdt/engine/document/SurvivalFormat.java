package dev.cdt.engine.document;

import java.util.List;
import java.util.Optional;

/** The part of {@link Format} that describes times to an event. */
public final class SurvivalFormat {
    private SurvivalFormat() {}

    public record Survival(
            String event,
            String eventValue,
            long bounded,
            boolean balanced,
            @Json(omitted = true) Optional<String> stratifiedBy,
            List<Double> riskTimes,
            Arms overall,
            List<Arms> subgroups) {}

    public record Arms(Curve treated, Curve control, Format.Interval hazardRatio, double logHazardRatioSe) {}

    public record Curve(
            long rows,
            long events,
            long eventsByHorizon,
            long atHorizon,
            double restrictedMean,
            double restrictedMeanSe,
            double survival,
            double survivalSe,
            List<Double> times,
            List<Double> heights,
            List<Long> atRisk) {}
}
