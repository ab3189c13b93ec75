package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.document.SurvivalFormat;
import dev.cdt.engine.estimand.Correlations;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.evidence.Evidence;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Whether the effect also differs on the scale that a reader might have expected: ratios beside differences, and differences beside the rest. */
public final class OtherScale {
    private OtherScale() {}

    /** The subgroups are taken as independent. With none, a scale other than the difference has the evidence test's word. */
    public static Optional<Format.OtherScale> of(
            ArmFit fit, Estimates estimates, Optional<Evidence> evidence, Optional<SurvivalFormat.Survival> survival) {
        boolean differences = fit.estimand().equals(Estimand.DIFFERENCE);
        List<Reported> plain =
                estimates.subgroups().stream().map(Reported::asDifference).toList();
        if (plain.size() < 2 || !estimates.rules().isPartition()) {
            return evidence.filter(own -> !differences)
                    .map(own -> new Format.OtherScale("difference", "covariates", own.pOfDifferences()));
        }
        if (!differences) {
            return among("difference", plain.stream().map(Reported::estimate));
        }
        if (survival.isPresent()) {
            return among(
                    "hazard",
                    survival.get().subgroups().stream()
                            .map(own ->
                                    Estimate.of(StrictMath.log(own.hazardRatio().estimate()), own.logHazardRatioSe())));
        }
        // A ratio of changes, or of amounts on an arbitrary origin, means nothing.
        return fit.split().cohort().census().hasNoNegativeOutcome()
                ? among(
                        "ratio",
                        plain.stream()
                                .map(own -> own.ratio()
                                        .map(ratio -> ratio.logarithms()
                                                .asEstimate(own.estimate().degreesOfFreedom()))
                                        .orElse(Reported.UNKNOWN)))
                : Optional.empty();
    }

    private static Optional<Format.OtherScale> among(String scale, Stream<Estimate> subgroups) {
        List<Estimate> estimates = subgroups.toList();
        return Optional.of(estimates)
                .filter(all -> all.stream().allMatch(Reported::hasError))
                .map(all -> new Format.OtherScale(
                        scale,
                        "subgroups",
                        CommonEffect.byDeviates(all, Correlations.toCorrelation(new double[all.size()][all.size()]))));
    }
}
