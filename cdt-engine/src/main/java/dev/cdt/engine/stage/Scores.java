package dev.cdt.engine.stage;

import com.google.common.base.Suppliers;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Some rows with each one's doubly robust score for each arm: the table that every later stage reads. The mean of an
 * arm's scores in any subgroup estimates the subgroup's mean outcome in that arm.
 *
 * <p>Arm 0 is the control. A {@link Recipe} or a {@link Validator} always gets two arms, and arm 1 is then the treated.
 * No prediction comes from a model that saw its row. Immutable; arrays come out as copies, and the outcome model is
 * fitted only if something asks for what rests on it.
 */
public final class Scores {
    private final Study study;
    private final int[] arms;
    private final double[][] chances;
    private final Supplier<double[][]> predictions;

    private Scores(Study study, int[] arms, double[][] chances, Supplier<double[][]> predictions) {
        this.study = study;
        this.arms = arms;
        this.chances = chances;
        this.predictions = Suppliers.memoize(predictions::get);
    }

    /**
     * Two arms' scores, from the two models' predictions.
     *
     * @param propensities each row's probability of treatment, strictly between 0 and 1
     * @param predictions for each arm, each row's predicted outcome; asked for at most once
     */
    public static Scores of(Study study, double[] propensities, Supplier<double[][]> predictions) {
        return new Scores(
                study,
                Arrays.stream(study.treatment()).mapToInt(arm -> (int) arm).toArray(),
                new double[][] {Vectors.of(propensities.length, row -> 1 - propensities[row]), propensities.clone()},
                predictions);
    }

    /**
     * The scores of any number of arms.
     *
     * @param study in which every arm but the control counts as treated
     * @param chances for each arm, each row's probability of being in it; above 0 for the row's own
     */
    public static Scores ofArms(Study study, int[] arms, double[][] chances, Supplier<double[][]> predictions) {
        return new Scores(
                study, arms.clone(), Arrays.stream(chances).map(double[]::clone).toArray(double[][]::new), predictions);
    }

    /** The rows. Their outcome need not be the user's own. */
    public Study study() {
        return study;
    }

    /** With the control. */
    public int armCount() {
        return chances.length;
    }

    /** Each row's arm. */
    public int[] arms() {
        return arms.clone();
    }

    /** Each row's probability of being in an arm. */
    public double[] propensities(int arm) {
        return chances[arm].clone();
    }

    /** Each row's predicted outcome in an arm. */
    public double[] predictions(int arm) {
        return predictions.get()[arm].clone();
    }

    /** Each row's score for an arm. */
    public double[] ofArm(int arm) {
        double[] outcome = study.outcome();
        double[] predicted = predictions.get()[arm];
        return Vectors.of(
                arms.length,
                row -> arms[row] == arm
                        ? predicted[row] + 1 / chances[arm][row] * (outcome[row] - predicted[row])
                        : predicted[row]);
    }

    /** Each row's treated score less its control score. */
    public double[] effects() {
        return effects(1);
    }

    /** Each row's score for an arm, less its control score. */
    public double[] effects(int arm) {
        return Vectors.minus(ofArm(arm), ofArm(0));
    }

    /** The given rows, in that order. */
    public Scores select(int[] rows) {
        int[] chosen = rows.clone();
        return new Scores(
                study.select(chosen),
                Arrays.stream(chosen).map(row -> arms[row]).toArray(),
                select(chances, chosen),
                () -> select(predictions.get(), chosen));
    }

    /** The same rows, arms and models, with other covariates, outcomes or weights. */
    public Scores withStudy(Study replacement) {
        return new Scores(replacement, arms, chances, predictions);
    }

    /** The rows of two arms that could have had either, as a study in which the first is the control. */
    public Scores pair(int first, int second) {
        Scores own = select(Vectors.rowsWhere(
                arms.length,
                row -> (arms[row] == first || arms[row] == second)
                        && chances[first][row] > 0
                        && chances[second][row] > 0));
        int rows = own.arms.length;
        Study pair = Study.of(
                        own.study.covariates(),
                        Vectors.of(rows, row -> own.arms[row] == second ? 1 : 0),
                        own.study.outcome())
                .withWeights(own.study.weights());
        return of(
                study.isClustered() ? pair.withClusters(own.study.clusters()) : pair,
                Vectors.of(
                        rows, row -> own.chances[second][row] / (own.chances[first][row] + own.chances[second][row])),
                () -> new double[][] {own.predictions(first), own.predictions(second)});
    }

    /** Gives a teacher's or an estimator's context the propensities and predictions of two arms. */
    public Context.Builder addTo(Context.Builder context) {
        return context.propensities(() -> chances[1])
                .outcomes(() -> predictions.get()[0], () -> predictions.get()[1]);
    }

    private static double[][] select(double[][] byArm, int[] rows) {
        return Arrays.stream(byArm).map(arm -> Vectors.select(arm, rows)).toArray(double[][]::new);
    }
}
