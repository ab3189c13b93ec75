package dev.cdt.engine.survival;

import dev.cdt.api.data.Study;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.format.Format;
import dev.cdt.engine.inference.Reported;
import dev.cdt.engine.intake.Events;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.intake.Strata;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scoring.Propensities;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.subgroups.Sides;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.List;

/** A split with transformed outcomes, and the times behind them, which are read again only once the rules are final. */
public final class FollowUp {
    private static final int FEW_EVENTS = 5;

    /** What the times themselves show, ready to be written down. */
    public record Summary(Goal goal, Reported unadjusted, Format.Survival section) {}

    private final Split split;
    private final Times times;
    private final Events events;
    private final Goal goal;
    private final long bounded;
    private final Target target;
    private final Journal journal;

    FollowUp(Split split, Times times, Events events, Goal goal, long bounded, Target target, Journal journal) {
        this.split = split;
        this.times = times;
        this.events = events;
        this.goal = goal;
        this.bounded = bounded;
        this.target = target;
        this.journal = journal;
    }

    public Split split() {
        return split;
    }

    /** Describes all rows, and each subgroup's rows that estimate its effect. */
    public Summary summarise(RuleSet rules, Propensities propensities) {
        Times rows = propensities.vary() ? balanced(propensities.values()) : times;
        Curves curves = new Curves(times, goal.horizon());
        boolean holdsOut = split.holdoutRows().length > 0;
        int[] estimating = holdsOut ? split.holdoutRows() : split.trainingRows();
        Format.Arms overall = curves.of(rows, true);
        List<Format.Arms> subgroups = rules.rules().stream()
                .map(rule -> Sides.of(rule.on(times.study().covariates()), estimating))
                .map(sides -> curves.of(rows.select(sides.left()), holdsOut || !Distillation.hasSubgroups(rules)))
                .toList();
        warnOfFewEvents(overall, Distillation.hasSubgroups(rules) ? subgroups : List.of());
        return new Summary(
                goal,
                Reported.of(unadjusted()),
                new Format.Survival(
                        events.column(),
                        events.value(),
                        bounded,
                        propensities.vary(),
                        curves.marks(),
                        overall,
                        subgroups));
    }

    /** Weighted so that each arm stands for the whole target. */
    private Times balanced(double[] propensities) {
        double[] weights = times.study().weights();
        double[] arms = times.study().treatment();
        return times.with(times.study()
                .withWeights(Vectors.of(
                        weights.length,
                        row -> weights[row]
                                * target.tilt(propensities[row])
                                / (arms[row] == 1 ? propensities[row] : 1 - propensities[row]))));
    }

    /** The difference between the Kaplan-Meier curves, which know of no covariates. */
    private Estimate unadjusted() {
        Study study = Strata.levelled(times.study());
        Times rows = times.with(study);
        KaplanMeier.Figure treated = goal.of(new KaplanMeier(rows, 1));
        KaplanMeier.Figure control = goal.of(new KaplanMeier(rows, 0));
        Estimate estimate = Estimate.of(
                        treated.value() - control.value(),
                        rows.standardError(Vectors.minus(treated.influence(), control.influence())))
                .withArmMeans(ArmMeans.of(treated.value(), control.value(), Double.NaN, Double.NaN, Double.NaN));
        return study.isClustered() ? estimate.withDegreesOfFreedom(study.clusterCount() - 1) : estimate;
    }

    private void warnOfFewEvents(Format.Arms overall, List<Format.Arms> subgroups) {
        List<String> thin = new ArrayList<>(isThin(overall) ? List.of("the whole study") : List.of());
        for (int g = 0; g < subgroups.size(); g++) {
            if (isThin(subgroups.get(g))) {
                thin.add("subgroup " + (g + 1));
            }
        }
        if (!thin.isEmpty()) {
            journal.warn("An arm has fewer than " + FEW_EVENTS + " events up to the horizon"
                    + (goal.restrictedMean() ? "" : ", or as few rows that reach it,") + " in " + Words.list(thin)
                    + ". Such an interval rests on the models, and may be too narrow.");
        }
    }

    private boolean isThin(Format.Arms arms) {
        return List.of(arms.treated(), arms.control()).stream()
                .anyMatch(arm ->
                        arm.eventsByHorizon() < FEW_EVENTS || (!goal.restrictedMean() && arm.atHorizon() < FEW_EVENTS));
    }
}
