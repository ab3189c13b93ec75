package dev.cdt.engine.inference;

import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.Sidak;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.run.Journal;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Writes the estimates: overall, by subgroup, and the comparisons among subgroups. */
public record EffectSection(Outcome outcome, Estimand estimand, Journal journal) {
    public EffectSection(ArmFit fit, Journal journal) {
        this(fit.outcome(), fit.estimand(), journal);
    }

    public Format.Effect effect(Reported reported) {
        return effect(reported, Double.NaN, true);
    }

    /** One of the many effects across a covariate, whose gaps are worth no warning. */
    public Format.Effect band(Reported reported) {
        return effect(reported, Double.NaN, false);
    }

    /** An estimate that was corrected for the search has arm means without variances, and so no ratio. */
    private Format.Effect effect(Reported reported, double training, boolean warn) {
        Estimate estimate = reported.estimate();
        boolean hasRatio = outcome.isRate()
                && estimate.armMeans()
                        .filter(arms -> !Double.isNaN(arms.covariance()))
                        .isPresent();
        Optional<Bounds> ratio = hasRatio ? reported.ratio() : Optional.empty();
        if (warn && hasRatio && ratio.isEmpty()) {
            journal.warn("A risk ratio is left out where the control rate is zero, or a rate has no standard error.");
        }
        return new Format.Effect(
                onItsScale(estimate, reported.bounds()),
                outcome.reported(estimate.armMeans().map(ArmMeans::treated).orElse(Double.NaN)),
                outcome.reported(estimate.armMeans().map(ArmMeans::control).orElse(Double.NaN)),
                ratio.map(EffectSection::interval),
                reported.events().map(ArmCounts::treated),
                reported.events().map(ArmCounts::control),
                estimand.reported(training),
                reported.compliance()
                        .map(share -> new Format.Instrumented(
                                difference(
                                        reported.asDifference().estimate(),
                                        reported.asDifference().bounds()),
                                difference(share, Bounds.of(share)),
                                Double.isInfinite(reported.bounds().upper()))));
    }

    private Format.Difference onItsScale(Estimate estimate, Bounds bounds) {
        Format.Difference held = difference(estimate, bounds);
        return new Format.Difference(
                estimand.reported(held.estimate()),
                Double.isNaN(held.se()) ? Double.NaN : estimand.reportedError(estimate),
                estimand.reported(held.lower()),
                estimand.reported(held.upper()),
                held.df());
    }

    private Format.Interval onItsScale(Bounds bounds) {
        return new Format.Interval(
                estimand.reported(bounds.estimate()),
                estimand.reported(bounds.lower()),
                estimand.reported(bounds.upper()));
    }

    /** One arm's part of each subgroup. */
    public List<Format.ArmEffect> inSubgroups(
            String arm, Estimates estimates, Estimates firstArm, Sensitivities sensitivities) {
        double[] adjusted = Holm.adjust(estimates.contrasts());
        return IntStream.range(0, estimates.subgroups().size())
                .mapToObj(g -> new Format.ArmEffect(
                        arm,
                        estimates.rowsOf(g).treated(),
                        Optional.of(estimates.rowsOf(g).control())
                                .filter(own -> own != firstArm.rowsOf(g).control()),
                        effect(
                                estimates.subgroups().get(g),
                                estimates.training().isEmpty()
                                        ? Double.NaN
                                        : estimates.training().get(g).effect(),
                                true),
                        estimates.contrasts().stream()
                                .skip(g)
                                .findFirst()
                                .map(contrast ->
                                        new Format.Contrast(onItsScale(contrast, Bounds.of(contrast)), adjusted[g])),
                        sensitivities.subgroups().get(g)))
                .toList();
    }

    /** That of the arm whose subgroups differ most clearly, corrected for the number of arms. */
    public static Optional<Format.Heterogeneity> heterogeneity(List<Estimates> byArm) {
        return byArm.stream()
                .flatMap(own -> own.heterogeneity().stream())
                .min(Comparator.comparingDouble(EqualEffectsTest::p))
                .map(test -> new Format.Heterogeneity(
                        test.statistic(),
                        test.degreesOfFreedom(),
                        Sidak.p(test.p(), byArm.size()),
                        Sidak.p(test.pChiSquared(), byArm.size())));
    }

    /** One verdict for all arms, each compared with the control in the same subgroups. */
    public static Optional<Format.Replication> replication(List<Estimates> byArm) {
        return verdict(byArm.stream().flatMap(own -> own.replication().stream()).toList());
    }

    static Optional<Format.Replication> verdict(List<Replication> byArm) {
        return Optional.of(byArm)
                .filter(tests -> !tests.isEmpty())
                .map(tests -> tests.size() == 1 ? tests.get(0) : Replication.jointly(tests))
                .map(test -> new Format.Replication(test.verdict().name().toLowerCase(Locale.ROOT), test.p()));
    }

    public Format.Best best(Winner winner, boolean highIsBest) {
        return new Format.Best(
                winner.index() + 1,
                onItsScale(winner.hybrid()),
                highIsBest ? "high" : "low",
                onItsScale(winner.conditional()));
    }

    public static Format.Difference difference(Estimate estimate, Bounds bounds) {
        boolean known = Reported.hasError(estimate);
        return new Format.Difference(
                estimate.effect(),
                known ? estimate.standardError() : Double.NaN,
                bounds.lower(),
                bounds.upper(),
                known ? estimate.degreesOfFreedom() : Double.NaN);
    }

    private static Format.Interval interval(Bounds bounds) {
        return new Format.Interval(bounds.estimate(), bounds.lower(), bounds.upper());
    }
}
