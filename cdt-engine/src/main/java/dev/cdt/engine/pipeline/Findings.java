package dev.cdt.engine.pipeline;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.nuisance.OutcomeModel;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.teaching.Selection;
import java.util.function.Supplier;

/**
 * What the training rows gave.
 *
 * @param teacherEffects the predictions that the rules were distilled from
 * @param predictions out of fold, for the training rows
 * @param outcomeModel for held-out rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Findings(
        Selection.Choice choice,
        double[] teacherEffects,
        RuleSet rules,
        Predictions predictions,
        Supplier<OutcomeModel> outcomeModel) {
    public boolean hasSubgroups() {
        return !rules.rules().get(0).conditions().isEmpty();
    }

    Findings withRules(RuleSet replacement) {
        return new Findings(choice, teacherEffects, replacement, predictions, outcomeModel);
    }
}
