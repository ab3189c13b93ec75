package dev.cdt.engine.inference;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.learn.rules.RuleSets;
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

    Estimates withUnadjusted(Reported plain) {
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

    /** With the comparison of other subgroups in place of its own, and none called best. */
    public Estimates comparedAs(Estimates other) {
        return new Estimates(
                estimator,
                rules,
                overall,
                unadjusted,
                used,
                heldOut,
                counts,
                subgroups,
                training,
                contrasts,
                other.heterogeneity,
                other.replication,
                Optional.empty());
    }

    /** The rows behind a subgroup's effect. With no subgroups that is the overall effect, and so they are all the rows. */
    public ArmCounts rowsOf(int subgroup) {
        return RuleSets.hasSubgroups(rules) ? counts.get(subgroup) : used;
    }
}
