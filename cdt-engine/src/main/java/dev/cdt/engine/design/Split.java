package dev.cdt.engine.design;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.function.IntPredicate;

/** A cohort's training and held-out rows, as indices in it. Unless the rules come from training rows, none is held out. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Split(Cohort cohort, Study training, int[] trainingRows, int[] holdoutRows, Origin origin) {
    public static Split of(Cohort cohort, IntPredicate heldOut) {
        int rows = cohort.study().rowCount();
        int[] trainingRows = Vectors.rowsWhere(rows, heldOut.negate());
        Study training =
                trainingRows.length == rows ? cohort.study() : cohort.study().select(trainingRows);
        return new Split(cohort, training, trainingRows, Vectors.rowsWhere(rows, heldOut), Origin.TRAINING);
    }

    public static Split undivided(Cohort cohort, Origin origin) {
        return new Split(cohort, cohort.study(), Vectors.allRows(cohort.study().rowCount()), new int[0], origin);
    }

    /** The same split of the same rows, with other outcomes or weights. */
    public Split withStudy(Study replacement) {
        return new Split(
                cohort.withStudy(replacement),
                holdoutRows.length == 0 ? replacement : replacement.select(trainingRows),
                trainingRows,
                holdoutRows,
                origin);
    }

    public boolean holdsOut() {
        return origin == Origin.TRAINING;
    }

    /** The rows that estimate the subgroups. */
    public int[] estimatingRows() {
        return holdsOut() ? holdoutRows : trainingRows;
    }

    /** The arms that are each compared with the control. */
    public List<String> treatedNames() {
        return cohort.census().arms().treatedNames();
    }

    /** All the cohort's rows. */
    public Study study() {
        return cohort.study();
    }

    public Table heldOutCovariates() {
        return study().covariates().select(holdoutRows);
    }

    /** One value for each of the cohort's rows, from those of its two parts. */
    public double[] join(double[] trainingValues, double[] holdoutValues) {
        double[] all = new double[trainingRows.length + holdoutRows.length];
        Vectors.scatter(trainingValues, trainingRows, all);
        Vectors.scatter(holdoutValues, holdoutRows, all);
        return all;
    }
}
