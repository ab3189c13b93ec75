package dev.cdt.engine.split;

import dev.cdt.api.data.Study;
import dev.cdt.engine.run.Vectors;

/** A cohort's training and held-out rows, and their indices in it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Split(Study training, Study holdout, int[] trainingRows, int[] holdoutRows) {
    /** One value for each of the cohort's rows, from those of its two parts. */
    public double[] join(double[] trainingValues, double[] holdoutValues) {
        double[] all = new double[trainingRows.length + holdoutRows.length];
        Vectors.scatter(trainingValues, trainingRows, all);
        Vectors.scatter(holdoutValues, holdoutRows, all);
        return all;
    }
}
