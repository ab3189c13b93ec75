package dev.cdt.engine.discovery;

import dev.cdt.engine.design.Split;
import dev.cdt.engine.stage.Scores;
import java.util.List;

/**
 * What the training rows gave for every arm.
 *
 * @param split of all the arms' rows
 * @param arms each against the control
 * @param scores every row's, for every arm
 */
public record Fits(Split split, List<ArmFit> arms, Scores scores) {
    /** Whether the recipe checked its rules against the scores. */
    public boolean checked() {
        return arms.get(0).learned().level().isPresent();
    }

    /** The part that subgroups may be chosen by. */
    public Joining.Found found() {
        return new Joining.Found(
                scores.select(split.trainingRows()),
                arms.stream().map(fit -> fit.learned().rules()).toList(),
                checked());
    }
}
