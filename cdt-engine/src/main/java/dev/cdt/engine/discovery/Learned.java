package dev.cdt.engine.discovery;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.evidence.EvidenceTest;
import dev.cdt.engine.scores.Outcomes;
import dev.cdt.engine.stage.Recipe;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What the training rows gave.
 *
 * @param teacherEffects the predictions that the rules were distilled from
 * @param leeways one for each subgroup if no rows are held out, and else none
 * @param level of the check, if the recipe made one
 * @param test the evidence test, if the recipe made it on all rows
 * @param outOfFold each arm's predicted outcome in the training rows
 * @param firstOutcomes the model behind those, which knows of no subgroups
 * @param outcomes predicts the held-out rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Learned(
        Selection.Choice choice,
        double[] teacherEffects,
        RuleSet rules,
        List<Recipe.Leeway> leeways,
        Optional<Double> level,
        Optional<EvidenceTest> test,
        Supplier<double[][]> outOfFold,
        Supplier<Outcomes> firstOutcomes,
        Supplier<Outcomes> outcomes) {}
