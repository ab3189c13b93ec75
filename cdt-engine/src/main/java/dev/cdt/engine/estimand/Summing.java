package dev.cdt.engine.estimand;

import dev.cdt.api.Workers;
import dev.cdt.engine.design.Cohort;
import java.io.Serializable;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;

/** Reaches all used rows, in memory or not. */
@FunctionalInterface
public interface Summing {
    /**
     * Some rows, and what is summed of them.
     *
     * @param clipped how many of their estimated propensities were moved
     */
    record Part(Cohort rows, UnitRows units, long clipped) {
        public Part(Cohort rows, UnitRows units) {
            this(rows, units, 0);
        }
    }

    /** Makes a part of rows that are not in memory, and that no model has seen, in the process that holds them. */
    interface Work extends Serializable {
        /** Takes all the arms' rows, with the covariates of the part that is in memory, and with the plan's factors. */
        Part apply(Cohort batch, Workers workers);

        /** The bounds that it moves estimated propensities into, in words, given how many it moved. */
        default Optional<LongFunction<String>> clipping() {
            return Optional.empty();
        }
    }

    /** All used rows. The work is asked for only if some are not in memory. */
    Units units(Part inMemory, Supplier<Work> others);
}
