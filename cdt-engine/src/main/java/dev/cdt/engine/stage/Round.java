package dev.cdt.engine.stage;

import dev.cdt.api.rule.RuleSet;
import java.util.List;

/**
 * The training rows, and the stages that a {@link Recipe} can run on them. Scores and teacher effects are computed once,
 * when first needed. Only the engine implements this, so later releases may add methods.
 */
public interface Round {
    Scores scores();

    /** The teacher's prediction for each row. The first round chooses among the candidates, and later ones refit it. */
    double[] teacherEffects();

    /** The most that the chance of reporting subgroups may be, if there are none. The result then says that it is so. */
    double level();

    /** The evidence test on these rows: if it passes at {@link #level()}, its strongest covariate or pair; else none. */
    List<String> moderators();

    /** The student's rules for the teacher's predictions. */
    RuleSet distil();

    /** The student's rules for any value of each row, such as its score. */
    RuleSet distil(double[] target);

    /**
     * Those of the rules that the {@link Validator} keeps.
     *
     * @param moderators if any, the only features to use: earlier checks have confirmed them
     */
    RuleSet validate(RuleSet proposed, List<String> moderators);

    /** A new round, in which these rules' effects are taken out of the outcomes and both models are refitted. */
    Round subtract(RuleSet found);

    /** This round with all that was subtracted put back, in its outcomes, its predictions and its teacher effects. */
    Round restore();
}
