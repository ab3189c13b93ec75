package dev.cdt.engine.intake;

import dev.cdt.api.data.Study;
import java.util.Arrays;
import java.util.Optional;

/**
 * The rows that an analysis uses.
 *
 * @param inputRows each one's index in the user's table
 * @param propensities as the user supplied them, unclipped
 * @param heldOut the user's own split
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Cohort(
        Study study,
        int[] inputRows,
        long rowsRead,
        LeftOut leftOut,
        Arms arms,
        Optional<double[]> propensities,
        Optional<boolean[]> heldOut) {
    public boolean hasBinaryOutcome() {
        return Arrays.stream(study.outcome()).allMatch(value -> value == 0 || value == 1);
    }
}
