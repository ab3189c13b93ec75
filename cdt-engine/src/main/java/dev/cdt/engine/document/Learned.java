package dev.cdt.engine.document;

import dev.cdt.api.data.Study;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.teaching.Selection;

/**
 * What a result says of the training rows.
 *
 * @param found whether there were subgroups before small ones were merged
 * @param rules as they were estimated
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Learned(Study training, Selection.Choice choice, double[] teacherEffects, boolean found, RuleSet rules) {}
