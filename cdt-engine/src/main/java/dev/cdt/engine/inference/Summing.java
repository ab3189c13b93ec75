package dev.cdt.engine.inference;

import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.Units;
import java.util.Optional;

/** Reaches all used rows, in memory or not. */
@FunctionalInterface
public interface Summing {
    /**
     * All used rows under one set of rules.
     *
     * @param inMemory the cohort's rows
     * @param others scores the rest, if there are any; only a mergeable estimator has one
     */
    Units units(ScoredRows inMemory, Optional<RowScorer> others);
}
