package dev.cdt.engine.document;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Every field of result.json, declared once: its name, its type and its place. {@link Codec} writes, checks and reads by
 * these records. An empty Optional and a double that is not finite are null. {@link Migration} brings a stored result of an
 * earlier version to this shape.
 */
public final class Format {
    /** What this release writes, and the newest that it reads. */
    public static final int VERSION = 3;

    private Format() {}

    public record Document(
            int formatVersion,
            Rows rows,
            Study study,
            Estimand estimand,

            @Json(oneOf = {"training", "search", "given", "none"})
            String origin,

            List<String> accepted,
            List<String> caveats,
            List<String> settled,
            String recipe,
            String teacher,
            String student,
            String estimator,
            Effect overall,
            Effect unadjusted,
            @Json(omitted = true) Optional<List<Arm>> arms,
            Optional<Evidence> evidence,
            @Json(omitted = true) Optional<Bands> bands,
            Optional<Validation> validation,
            boolean partition,
            List<Subgroup> subgroups,
            @Json(omitted = true) Optional<List<PlannedFormat.Factor>> planned,
            @Json(omitted = true) Optional<SurvivalFormat.Survival> survival,
            @Json(omitted = true) Optional<PolicyFormat.Policy> policy,
            @Json(omitted = true) Optional<PolicyFormat.Targeting> targeting,
            Optional<Heterogeneity> heterogeneity,
            @Json(omitted = true) Optional<Replication> replication,
            @Json(omitted = true) Optional<OtherScale> otherScale,
            Optional<Best> best,
            @Json(omitted = true) Optional<SensitivityFormat.Sensitivity> sensitivity,
            List<Teacher> teachers,
            List<Stability> stability,
            List<String> warnings,
            StudentFit studentFit,
            List<Node> tree,
            List<Frequency> featureFrequencies,
            Optional<Overlap> overlap,
            List<Balance> balance,
            List<ColumnFormat.Feature> features,
            List<ReadingFormat.Column> columns,
            Provenance provenance) {}

    public record Rows(
            long read,
            long used,
            long train,
            long holdout,
            long treated,
            long control,
            long missingOutcome,
            long missingTreatment,
            long otherArms,
            long zeroWeight,
            @Json(omitted = true) Optional<Long> oneArmStrata) {}

    public record Study(
            String outcome,
            boolean binaryOutcome,
            String treatment,
            String treated,
            String control,
            boolean observational,
            Optional<String> cluster,
            @Json(omitted = true) Optional<String> strata,
            Optional<String> weight,
            @Json(omitted = true) Optional<String> count) {}

    public record Estimand(
            @Json(oneOf = {"difference", "rmst", "survival"})
            String kind,

            @Json(omitted = true) double horizon,
            @Json(oneOf = {"all", "treated", "overlap"}) String target,

            @Json(oneOf = {"difference", "ratio", "odds", "hazard"})
            String scale,

            @Json(omitted = true) Optional<String> instrument) {}

    public record Interval(double estimate, double lower, double upper) {}

    public record Difference(double estimate, double se, double lower, double upper, double df) {}

    public record Effect(
            @Json(inline = true) Difference difference,
            double treatedMean,
            double controlMean,
            Optional<Interval> riskRatio,
            @Json(omitted = true) Optional<Long> treatedEvents,
            @Json(omitted = true) Optional<Long> controlEvents,
            @Json(omitted = true) double trainingEstimate,
            @Json(omitted = true) Optional<Instrumented> instrument) {}

    public record Instrumented(Difference assignment, Difference compliance, boolean unbounded) {}

    public record OtherScale(
            @Json(oneOf = {"difference", "ratio", "hazard"}) String scale,
            @Json(oneOf = {"subgroups", "covariates"}) String among,
            @Json(required = true) double p) {}

    public record Evidence(
            @Json(required = true) double p,
            @Json(required = true) double level,
            long rows,
            double detectable,
            List<Source> sources,
            List<String> teachers,
            List<Moderator> covariates) {}

    public record Source(
            String source, @Json(required = true) double p) {}

    public record Moderator(
            String feature,
            @Json(required = true) double p,
            @Json(omitted = true) Optional<String> arm,
            List<Group> groups) {}

    public record Group(
            String rule,
            long treated,
            long control,
            @Json(inline = true) Effect effect) {}

    public record Bands(List<Group> risk, List<Group> teacher, List<Trait> riskTraits, List<Trait> teacherTraits) {}

    public record Trait(
            String feature, @Json(omitted = true) Optional<String> category, double lowest, double highest) {}

    public record Teacher(
            String teacher,
            Figure gain,
            Figure calibration,
            @Json(required = true) double weight) {}

    public record Figure(double estimate, double se) {}

    public record Validation(@Json(required = true) double level, boolean found, boolean mayUseAllRows) {}

    public record Subgroup(
            int id,
            String rule,
            List<Condition> conditions,
            long treated,
            long control,
            @Json(inline = true) Effect effect,
            @Json(omitted = true) Optional<Contrast> contrast,
            @Json(omitted = true) Optional<List<ArmEffect>> arms,
            @Json(omitted = true) Optional<String> action,
            @Json(omitted = true) Optional<SensitivityFormat.Sensitivity> sensitivity) {}

    public record Arm(
            String arm,
            long rows,
            @Json(omitted = true) Optional<Long> control,
            String teacher,
            Effect overall,
            Effect unadjusted,
            @Json(omitted = true) Optional<SurvivalFormat.Survival> survival,
            Optional<Heterogeneity> heterogeneity,
            @Json(omitted = true) Optional<Bands> bands,
            List<Teacher> teachers,
            Optional<Overlap> overlap,
            List<Balance> balance,
            List<Stability> stability,
            List<Frequency> featureFrequencies,
            @Json(omitted = true) Optional<SensitivityFormat.Sensitivity> sensitivity) {}

    public record ArmEffect(
            String arm,
            long treated,
            @Json(omitted = true) Optional<Long> control,
            @Json(inline = true) Effect effect,
            @Json(omitted = true) Optional<Contrast> contrast,
            @Json(omitted = true) Optional<SensitivityFormat.Sensitivity> sensitivity) {}

    public record Condition(
            String feature,
            @Json(oneOf = {"<", ">=", "in"}) String op,
            @Json(omitted = true) double value,
            @Json(omitted = true) Optional<List<String>> values,
            @Json(omitted = true) Optional<List<String>> otherValues,
            boolean missing) {}

    public record Contrast(@Json(inline = true) Difference difference, double p) {}

    public record Heterogeneity(
            @Json(required = true) double statistic,
            int df,
            @Json(required = true) double p,
            @Json(required = true) double pChiSquared) {}

    public record Replication(
            @Json(oneOf = {"agrees", "unclear", "contradicts"})
            String verdict,

            double p) {}

    public record Best(
            int subgroup,
            @Json(inline = true) Interval hybrid,
            @Json(oneOf = {"high", "low"}) String direction,
            Interval conditional) {}

    public record Stability(String teacher, int depth, double ssi) {}

    public record StudentFit(double rmse, double rSquared) {}

    public record Node(
            int id,
            Optional<Integer> parent,
            String label,
            Optional<Integer> subgroup,
            long trainTreated,
            long trainControl,
            long treated,
            long control,
            Spread teacherEffects) {}

    public record Spread(double mean, double sd, double min, double q1, double median, double q3, double max) {}

    public record Frequency(
            String teacher,
            int depth,
            String feature,
            @Json(required = true) double frequency) {}

    public record Overlap(
            @Json(required = true) double min,
            @Json(required = true) double max,
            @Json(required = true) double lowerClip,
            @Json(required = true) double upperClip,
            long clipped,
            @Json(required = true) double effectiveTreated,
            @Json(required = true) double effectiveControl,
            List<Long> treatedHistogram,
            List<Long> controlHistogram) {}

    public record Balance(String feature, double before, double after) {}

    /** The seed is text, since many JSON readers would round a long. */
    public record Provenance(
            String seed,
            Map<String, String> versions,
            Map<String, String> options,
            Map<String, String> notes,
            Map<String, String> source) {}
}
