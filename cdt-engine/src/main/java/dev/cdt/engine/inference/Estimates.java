package dev.cdt.engine.inference;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.Welch;
import dev.cdt.engine.intake.ArmCounts;
import dev.cdt.engine.subgroups.Distillation;
import java.util.List;
import java.util.Optional;

/**
 * Everything that is estimated, ready to be written down.
 *
 * @param rules after small subgroups were merged
 * @param heldOut the rows that estimate the subgroups: all of them, if none is held out
 * @param counts each rule's share of those
 * @param training each subgroup's estimate in the rows that found it, if others estimate it; else empty
 * @param contrasts for overlapping rules, each one's effect less that of all other rows; else empty
 */
public record Estimates(
        String estimator,
        RuleSet rules,
        Reported overall,
        Reported unadjusted,
        ArmCounts used,
        ArmCounts heldOut,
        List<ArmCounts> counts,
        List<Reported> subgroups,
        List<Estimate> training,
        List<Estimate> contrasts,
        Optional<EqualEffectsTest> heterogeneity,
        Optional<Replication> replication,
        Optional<Winner> best) {
    /** For a subgroup with too few rows in an arm. */
    public static final Estimate UNKNOWN = Estimate.of(Double.NaN, Double.NaN);

    public Estimates withUnadjusted(Reported plain) {
        return new Estimates(
                estimator,
                rules,
                overall,
                plain,
                used,
                heldOut,
                counts,
                subgroups,
                training,
                contrasts,
                heterogeneity,
                replication,
                best);
    }

    /** The rows behind a subgroup's effect. With no subgroups that is the overall effect, and so they are all the rows. */
    public ArmCounts rowsOf(int subgroup) {
        return Distillation.hasSubgroups(rules) ? counts.get(subgroup) : used;
    }

    /** A standard error of 0, or one that is only rounding, would claim a certainty that no sample gives. */
    public static boolean hasError(Estimate estimate) {
        return Double.isFinite(estimate.effect() + estimate.standardError())
                && estimate.standardError() > 1e-13 * Math.abs(estimate.effect());
    }

    /** The first effect less the second, with Welch's degrees of freedom. NaN for an unknown correlation. */
    static Estimate difference(Estimate first, Estimate second, double correlation) {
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
