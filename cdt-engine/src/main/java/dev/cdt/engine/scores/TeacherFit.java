package dev.cdt.engine.scores;

import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What a teacher predicts for the rows that it was given.
 *
 * @param effects those that the student distils
 * @param unseen null if the teacher could not be made to predict rows that it had not learnt from
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record TeacherFit(double[] effects, @Nullable Unseen unseen) implements Serializable {
    /**
     * For each row, what was learnt without it.
     *
     * @param constants one effect for everyone, learnt from the same rows
     * @param departures the predictions less their level. That level is lower wherever the rows left out are high, which
     *     would pass for a poor ranking.
     */
    public record Unseen(double[] predictions, double[] constants, double[] departures) implements Serializable {}

    /** The effects about their level. */
    double[] centred(double[] weights) {
        double mean = Vectors.mean(effects, weights);
        return unseen != null && Arrays.equals(unseen.predictions(), effects)
                ? unseen.departures()
                : Vectors.of(effects.length, row -> effects[row] - mean);
    }
}
