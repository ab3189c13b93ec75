package dev.cdt.engine.intake;

import dev.cdt.api.data.Study;
import dev.cdt.engine.format.ReadingFormat;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The used rows that are in memory: all of them, or on Spark the training sample.
 *
 * @param inputRows each one's index in the user's table
 * @param census of all rows, in memory or not
 * @param propensities as the user supplied them, unclipped
 * @param heldOut the user's own split
 * @param events present if the outcome is a time
 * @param columns how each was read
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Cohort(
        Study study,
        int[] inputRows,
        Census census,
        Optional<double[]> propensities,
        Optional<boolean[]> heldOut,
        Optional<Events> events,
        List<ReadingFormat.Column> columns) {
    /** Some of these rows, as those of a study with this census. */
    public Cohort select(int[] rows, Census theirs) {
        return new Cohort(
                study.select(rows),
                Arrays.stream(rows).map(row -> inputRows[row]).toArray(),
                theirs,
                propensities.map(all -> Vectors.select(all, rows)),
                heldOut.map(all -> {
                    boolean[] part = new boolean[rows.length];
                    IntStream.range(0, rows.length).forEach(i -> part[i] = all[rows[i]]);
                    return part;
                }),
                events.map(all -> new Events(all.column(), all.value(), Vectors.select(all.happened(), rows))),
                columns);
    }

    public Cohort withStudy(Study replacement) {
        return new Cohort(replacement, inputRows, census, propensities, heldOut, events, columns);
    }

    public Cohort withColumns(List<ReadingFormat.Column> read) {
        return new Cohort(study, inputRows, census, propensities, heldOut, events, read);
    }
}
