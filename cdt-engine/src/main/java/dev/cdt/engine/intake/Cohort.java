package dev.cdt.engine.intake;

import dev.cdt.api.data.Study;
import java.util.Optional;

/**
 * The used rows that are in memory: all of them, or on Spark the training sample.
 *
 * @param inputRows each one's index in the user's table
 * @param census of all rows, in memory or not
 * @param propensities as the user supplied them, unclipped
 * @param heldOut the user's own split
 * @param events present if the outcome is a time
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Cohort(
        Study study,
        int[] inputRows,
        Census census,
        Optional<double[]> propensities,
        Optional<boolean[]> heldOut,
        Optional<Events> events) {
    public Cohort withStudy(Study replacement) {
        return new Cohort(replacement, inputRows, census, propensities, heldOut, events);
    }
}
