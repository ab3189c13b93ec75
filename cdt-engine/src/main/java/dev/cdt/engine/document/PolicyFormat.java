package dev.cdt.engine.document;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The part of {@link Format} that describes a policy and its targeting curves. */
public final class PolicyFormat {
    private PolicyFormat() {}

    public record Policy(
            Format.Difference value,
            Format.Difference gain,
            String single,
            @Json(required = true) double singleShare,
            @Json(required = true) double treatedShare,
            double budget,
            @Json(required = true) double spent,
            Map<String, String> costs,
            @Json(oneOf = {"high", "low"}) String direction,
            @Json(omitted = true) double outcomeValue,
            @Json(omitted = true) Optional<List<String>> paid,
            @Json(omitted = true) Optional<Format.Difference> breakEven,
            @Json(omitted = true) Optional<List<Point>> curve,
            @Json(omitted = true) Optional<AddedCuts> addedCuts) {}

    public record AddedCuts(
            List<String> features, List<Integer> parts, int effectSubgroups, List<String> effectFeatures) {}

    public record Targeting(Ranking tree, Optional<Ranking> teacher, Optional<Ranking> difference) {}

    public record Ranking(Format.Difference autoc, Format.Difference qini, List<Point> points) {}

    public record Point(
            @Json(required = true) double share,
            @Json(inline = true) Format.Difference height) {}
}
