package dev.cdt.engine.arms;

import dev.cdt.engine.diagnostics.Comparability;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.recipe.Learned;
import dev.cdt.engine.scoring.Propensities;
import dev.cdt.engine.scoring.Scoring;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.survival.Outcome;
import java.util.Optional;

/**
 * What the training rows of one arm and of the control gave, before anything is estimated.
 *
 * @param split the outcome's, with the weights that make it stand for the people asked about
 */
public record ArmFit(
        Split split,
        Outcome outcome,
        Propensities propensities,
        Optional<Comparability> comparability,
        Learned learned,
        Scoring scoring) {
    public Scores training() {
        return scoring.scores().select(split.trainingRows());
    }

    boolean hasSubgroups() {
        return Distillation.hasSubgroups(learned.rules());
    }
}
