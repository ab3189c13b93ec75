package dev.cdt.engine.document;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.evidence.Evidence;
import dev.cdt.engine.format.Format;
import dev.cdt.engine.inference.Bounds;
import dev.cdt.engine.inference.EqualEffectsTest;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.Holm;
import dev.cdt.engine.inference.Reported;
import dev.cdt.engine.inference.Winner;
import dev.cdt.engine.intake.Census;
import dev.cdt.engine.intake.RuleWording;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.survival.Goal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes the estimates: overall, by subgroup, and the comparisons among subgroups. */
record EffectSection(Census census, Optional<Goal> goal, Journal journal) {
    Format.Effect effect(Reported reported) {
        return effect(reported, true);
    }

    Format.Evidence evidence(Evidence evidence, RuleWording wording) {
        List<Format.Moderator> moderators = evidence.moderators().stream()
                .map(each -> new Format.Moderator(
                        each.feature(),
                        each.p(),
                        Optional.empty(),
                        each.bands().stream()
                                .map(band -> new Format.Group(
                                        wording.describe(band.rule()),
                                        band.counts().treated(),
                                        band.counts().control(),
                                        effect(band.effect(), false)))
                                .toList()))
                .toList();
        return new Format.Evidence(evidence.p(), evidence.level(), evidence.rows(), evidence.detectable(), moderators);
    }

    /** An estimate that was corrected for the search has arm means without variances, and so no ratio. */
    private Format.Effect effect(Reported reported, boolean warn) {
        Estimate estimate = reported.estimate();
        boolean hasRatio = census.hasBinaryOutcome()
                && estimate.armMeans()
                        .filter(arms -> !Double.isNaN(arms.covariance()))
                        .isPresent();
        Optional<Bounds> ratio = hasRatio ? reported.ratio() : Optional.empty();
        if (warn && hasRatio && ratio.isEmpty()) {
            journal.warn("A risk ratio is left out where the control rate is zero, or a rate has no standard error.");
        }
        return new Format.Effect(
                difference(estimate, reported.bounds()),
                mean(estimate.armMeans().map(ArmMeans::treated).orElse(Double.NaN)),
                mean(estimate.armMeans().map(ArmMeans::control).orElse(Double.NaN)),
                ratio.map(EffectSection::interval));
    }

    /** A correction for the search can carry a rate just past 0 or 1, and one for censoring a time past the horizon. */
    private double mean(double mean) {
        return census.hasBinaryOutcome() || goal.isPresent()
                ? Math.max(0, Math.min(goal.map(Goal::ofSurvivor).orElse(1.0), mean))
                : census.origin() + mean;
    }

    List<Format.Subgroup> subgroups(Estimates estimates, RuleWording wording, FeatureSection features) {
        double[] adjusted = Holm.adjust(estimates.contrasts());
        List<Format.Subgroup> subgroups = new ArrayList<>();
        for (Rule rule : estimates.rules().rules()) {
            int g = subgroups.size();
            subgroups.add(new Format.Subgroup(
                    g + 1,
                    wording.describe(rule),
                    RuleWording.simplify(rule).stream()
                            .map(features::withoutRare)
                            .map(EffectSection::condition)
                            .toList(),
                    estimates.counts().get(g).treated(),
                    estimates.counts().get(g).control(),
                    effect(estimates.subgroups().get(g)),
                    estimates.rules().isPartition()
                            ? Optional.empty()
                            : Optional.of(new Format.Contrast(
                                    difference(
                                            estimates.contrasts().get(g),
                                            Bounds.of(estimates.contrasts().get(g))),
                                    adjusted[g])),
                    Optional.empty(),
                    Optional.empty()));
        }
        return subgroups;
    }

    static Format.Heterogeneity heterogeneity(EqualEffectsTest test) {
        return new Format.Heterogeneity(test.statistic(), test.degreesOfFreedom(), test.p(), test.pChiSquared());
    }

    static Format.Best best(Winner winner, boolean highIsBest) {
        return new Format.Best(
                winner.index() + 1,
                interval(winner.hybrid()),
                highIsBest ? "high" : "low",
                interval(winner.conditional()));
    }

    static Format.Difference difference(Estimate estimate, Bounds bounds) {
        boolean known = Estimates.hasError(estimate);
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

    private static Format.Condition condition(Condition condition) {
        Optional<Condition> set = Optional.of(condition).filter(each -> each.operator() == Condition.Operator.IN);
        return new Format.Condition(
                condition.feature(),
                condition.operator().symbol(),
                condition.threshold(),
                set.map(Condition::values),
                set.map(Condition::otherValues),
                condition.missing());
    }
}
