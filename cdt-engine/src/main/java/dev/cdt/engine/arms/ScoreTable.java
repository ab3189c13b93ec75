package dev.cdt.engine.arms;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rows of any number of arms, with each one's doubly robust score for every arm. Arm 0 is the control.
 *
 * @param study in which every other arm counts as treated
 * @param arms each row's
 * @param chances by arm, each row's probability of being in it
 * @param predictions by arm, each row's outcome there, from models that did not see the row
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record ScoreTable(Study study, int[] arms, List<double[]> chances, List<double[]> predictions) {

    public int armCount() {
        return chances.size();
    }

    /** Each row's score for an arm, less that for the control. */
    public double[] effects(int arm) {
        return Vectors.minus(scores(arm), scores(0));
    }

    public ScoreTable select(int[] rows) {
        return new ScoreTable(
                study.select(rows),
                Arrays.stream(rows).map(row -> arms[row]).toArray(),
                chances.stream().map(each -> Vectors.select(each, rows)).toList(),
                predictions.stream().map(each -> Vectors.select(each, rows)).toList());
    }

    /** With every outcome set to 0. */
    public ScoreTable design() {
        return new ScoreTable(study.withOutcome(new double[arms.length]), arms, chances, predictions);
    }

    /** The weighted mean of a value of each row, with an error that allows for clusters. */
    public static Estimate mean(Study study, double[] values) {
        Estimate mean = new MergeableEstimator() {
            @Override
            public String id() {
                return "mean";
            }

            @Override
            public ArmScores scores(Study rows, Context context) {
                return ArmScores.of(rows, new double[values.length], values);
            }
        }.estimate(study, Context.builder().build());
        return Estimate.of(mean.effect(), mean.standardError()).withDegreesOfFreedom(mean.degreesOfFreedom());
    }

    /** The rows of every two arms, as a two-armed study. */
    List<Scores> pairs() {
        List<Scores> pairs = new ArrayList<>();
        for (int second = 1; second < armCount(); second++) {
            for (int first = 0; first < second; first++) {
                pairs.add(pair(first, second));
            }
        }
        return pairs;
    }

    /** Those rows in which the second arm counts as treated, and the first as the control. */
    Scores pair(int first, int second) {
        ScoreTable own = select(Vectors.rowsWhere(arms.length, row -> arms[row] == first || arms[row] == second));
        int rows = own.arms.length;
        Study pair = Study.of(
                        own.study.covariates(),
                        Vectors.of(rows, row -> own.arms[row] == second ? 1 : 0),
                        own.study.outcome())
                .withWeights(own.study.weights());
        return Scores.of(
                study.isClustered() ? pair.withClusters(own.study.clusters()) : pair,
                Vectors.of(
                        rows,
                        row -> own.chances.get(second)[row]
                                / (own.chances.get(first)[row] + own.chances.get(second)[row])),
                () -> new double[][] {own.predictions.get(first), own.predictions.get(second)});
    }

    private double[] scores(int arm) {
        double[] outcome = study.outcome();
        double[] predicted = predictions.get(arm);
        return Vectors.of(
                arms.length,
                row -> predicted[row]
                        + (arms[row] == arm ? (outcome[row] - predicted[row]) / chances.get(arm)[row] : 0));
    }
}
