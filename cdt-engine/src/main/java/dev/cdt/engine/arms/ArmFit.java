package dev.cdt.engine.arms;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.recipe.Learned;
import dev.cdt.engine.scoring.Propensities;
import dev.cdt.engine.scoring.Scoring;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.survival.FollowUp;
import java.util.Optional;

/** What the training rows of one arm and of the control gave, before anything is estimated. */
public record ArmFit(
        Split split,
        Optional<FollowUp> followUp,
        Propensities propensities,
        Optional<Comparability> comparability,
        Learned learned,
        Scoring scoring) {

    public Scores training() {
        return scoring.scores().select(split.trainingRows());
    }

    public boolean hasSubgroups() {
        return Distillation.hasSubgroups(learned.rules());
    }

    public ArmFit withRules(RuleSet rules) {
        return new ArmFit(split, followUp, propensities, comparability, learned.withRules(rules), scoring);
    }
}
