package dev.cdt.api.spi;

import dev.cdt.api.data.Sample;
import dev.cdt.api.rule.RuleSet;

/** Distils a teacher's predictions into readable subgroups. It is handed training rows only. */
public interface Student extends Plugin {
    /**
     * Finds rules on the sample's columns. The engine restates them on the user's own columns, and rounds thresholds.
     *
     * @param sample the covariates, with the teacher's predicted effects as the target
     */
    RuleSet fit(Sample sample, Context context);
}
