package dev.cdt.engine.document;

import java.util.List;
import java.util.Optional;

/** The part of {@link Format} that describes the planned subgroups. */
public final class PlannedFormat {
    private PlannedFormat() {}

    public record Factor(
            String outcome,
            @Json(omitted = true) Optional<String> arm,
            String factor,
            boolean prespecified,
            @Json(inline = true) Interaction interaction,
            @Json(omitted = true) Optional<Interaction> ratioTest,
            @Json(omitted = true) Optional<Interaction> differenceTest,
            @Json(omitted = true) Optional<String> better,
            Group overall,
            List<Group> groups) {}

    public record Interaction(
            @Json(oneOf = {"difference", "ratio", "odds", "hazard"})
            String scale,

            double statistic,
            int df,
            double p,
            double pChiSquared,
            double trendP) {}

    public record Group(
            String rule,
            String label,
            long treated,
            long control,
            @Json(inline = true) Format.Effect effect,
            Format.Effect unadjusted,
            @Json(omitted = true) double shrunk,
            @Json(omitted = true) Optional<Format.Interval> hazardRatio,
            @Json(omitted = true) Optional<String> withheld,
            @Json(omitted = true) Optional<Format.Interval> earlier,
            @Json(omitted = true) Optional<String> action) {}
}
