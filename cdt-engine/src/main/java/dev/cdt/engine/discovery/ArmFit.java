package dev.cdt.engine.discovery;

import dev.cdt.engine.checks.Comparability;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.scores.ArmScorers;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.scores.Scoring;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rules.RuleSets;
import java.util.Optional;

/**
 * What the training rows of one arm and of the control gave, before anything is estimated.
 *
 * @param split the outcome's, with the weights that make it stand for the people asked about
 * @param scoring of the outcome itself, for the estimates
 * @param search of the estimand's transformed outcome, from which the rules were learnt
 * @param everyone present if the rows are weighted to stand for those of all arms; it gives other rows those weights
 */
public record ArmFit(
        Split split,
        Outcome outcome,
        Propensities propensities,
        Optional<Comparability> comparability,
        Learned learned,
        Scoring scoring,
        Estimand estimand,
        Scoring search,
        Optional<ArmScorers> everyone) {
    /** As the teacher saw them. */
    public Scores training() {
        return search.scores().select(split.trainingRows());
    }

    boolean hasSubgroups() {
        return RuleSets.hasSubgroups(learned.rules());
    }
}
