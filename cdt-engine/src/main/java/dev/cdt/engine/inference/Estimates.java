package dev.cdt.engine.inference;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimators.ScoreSums;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.wording.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Everything that is estimated, ready to be written down. */
public record Estimates(
        Estimate overall,
        Estimate unadjusted,
        GroupEstimates groups,
        Optional<EqualEffectsTest> heterogeneity,
        Optional<Winner> best) {
    /** For a subgroup with too few rows in an arm. */
    public static final Estimate UNKNOWN = Estimate.of(Double.NaN, Double.NaN);

    /** Adds the comparisons among subgroups, and a warning for each figure that cannot be had. */
    public static Estimates compare(Estimate overall, Estimate unadjusted, GroupEstimates groups, Run run) {
        List<Estimate> estimates = groups.estimates();
        int[] usable = Vectors.rowsWhere(estimates.size(), group -> hasError(estimates.get(group)));
        if (!groups.contrasts().stream().allMatch(Estimates::hasError)) {
            run.warn("Some rules could not be compared with the other rows: one side has too few held-out rows.");
        }
        if (!hasError(overall)) {
            run.warn("The overall effect has no standard error: the outcome does not vary within the arms.");
        }
        if (usable.length < estimates.size()) {
            List<String> ids = IntStream.range(0, estimates.size())
                    .filter(group -> !hasError(estimates.get(group)))
                    .mapToObj(group -> Integer.toString(group + 1))
                    .toList();
            run.warn("No interval could be estimated for subgroup " + Words.list(ids)
                    + ": the held-out rows there are too"
                    + " few, or their outcome does not vary. Comparisons among subgroups leave those out.");
        }
        if (usable.length < 2 || !groups.contrasts().isEmpty()) {
            return new Estimates(overall, unadjusted, groups, Optional.empty(), Optional.empty());
        }
        if (groups.correlation().isEmpty()) {
            run.warn("The subgroups share clusters, and the estimator gives no influence values, so the heterogeneity"
                    + " test and the best subgroup are left out. Choose another --estimator to get them.");
            return new Estimates(overall, unadjusted, groups, Optional.empty(), Optional.empty());
        }
        List<Estimate> kept = Arrays.stream(usable).mapToObj(estimates::get).toList();
        double[][] correlation = Arrays.stream(usable)
                .mapToObj(group -> Vectors.select(groups.correlation().get()[group], usable))
                .toArray(double[][]::new);
        List<ScoreSums> scores = groups.scores().isEmpty()
                ? List.of()
                : Arrays.stream(usable).mapToObj(groups.scores()::get).toList();
        Optional<EqualEffectsTest> test = EqualEffectsTest.of(kept, correlation, scores);
        if (test.isEmpty()) {
            run.warn("There are too few held-out clusters to test so many subgroups for equal effects.");
        }
        Winner best = Winner.among(kept, correlation, run.settings().highIsBest());
        if (!Double.isFinite(best.conditional().lower() + best.conditional().upper())) {
            run.warn(
                    "The best subgroups tie, so the best one has its uncorrected estimate and a simultaneous interval.");
        }
        return new Estimates(overall, unadjusted, groups, test, Optional.of(best.withIndex(usable[best.index()])));
    }

    /** A standard error of 0, or one that is only rounding, would claim a certainty that no sample gives. */
    public static boolean hasError(Estimate estimate) {
        return Double.isFinite(estimate.effect() + estimate.standardError())
                && estimate.standardError() > 1e-13 * Math.abs(estimate.effect());
    }
}
