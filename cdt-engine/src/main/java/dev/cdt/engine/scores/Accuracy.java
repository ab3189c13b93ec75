package dev.cdt.engine.scores;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.stream.IntStream;

/**
 * Judges predicted effects by the doubly robust scores Γ. A row weighs e (1 − e), the mean of its weight in the R-loss, so
 * that rows with an extreme propensity, whose scores are wild, count for little.
 */
public final class Accuracy {
    /** Predictions that vary by less than this share of the average effect's standard error have no slope to speak of. */
    private static final double LEAST_SPREAD = 0.1;

    final double[] scores;
    final double[] weights;
    private final int[] clusters;
    private final int clusterCount;

    public Accuracy(Scores rows) {
        scores = rows.effects();
        weights = Vectors.product(rows.study().weights(), Vectors.product(rows.propensities(0), rows.propensities(1)));
        clusters = rows.study().clusters();
        clusterCount = rows.study().clusterCount();
    }

    /** The mean of (Γ − τ̄)² − (Γ − τ̂)²: how much of the effect's variance the predictions explain. */
    public Estimate gain(TeacherFit.Unseen unseen) {
        return mean(gains(unseen));
    }

    /** The first's gain less the second's, on the same rows. */
    public Estimate lead(TeacherFit.Unseen first, TeacherFit.Unseen second) {
        return mean(Vectors.minus(gains(first), gains(second)));
    }

    /** The slope of Γ on the predictions: 1 if they are as far apart as the effects are. */
    public Estimate calibration(TeacherFit.Unseen unseen) {
        double[] departures = unseen.departures();
        Estimate overall = mean(scores);
        if (!(Math.sqrt(Vectors.variance(departures, weights)) > LEAST_SPREAD * overall.standardError())) {
            return Reported.UNKNOWN;
        }
        double[] weighted = Vectors.product(weights, departures);
        return ratio(
                Vectors.of(scores.length, row -> weighted[row] * (scores[row] - overall.effect())),
                Vectors.product(weighted, departures));
    }

    /**
     * For predictions that each left out their own row or cluster.
     *
     * @param learnt whether their level was learnt from the other rows, and so moves as those rows' mean does
     */
    TeacherFit.Unseen leavingOneOut(double[] predictions, boolean learnt) {
        double[] constants = withoutEachCluster();
        double[] rest = learnt ? Vectors.minus(predictions, constants) : predictions;
        double level = Vectors.mean(rest, weights);
        return new TeacherFit.Unseen(predictions, constants, Vectors.of(rest.length, row -> rest[row] - level));
    }

    double mean(double[] values, int[] rows) {
        return Vectors.mean(Vectors.select(values, rows), Vectors.select(weights, rows));
    }

    Estimate mean(double[] values) {
        return ratio(Vectors.product(weights, values), weights);
    }

    /** For each row, the mean score of the other clusters. */
    double[] withoutEachCluster() {
        double[] sums = byCluster(Vectors.product(weights, scores));
        double[] totals = byCluster(weights);
        double sum = Vectors.sum(sums, 0, clusterCount);
        double total = Vectors.sum(totals, 0, clusterCount);
        return Vectors.of(scores.length, row -> (sum - sums[clusters[row]]) / (total - totals[clusters[row]]));
    }

    private double[] gains(TeacherFit.Unseen unseen) {
        return Vectors.of(scores.length, row -> {
            double departure = unseen.predictions()[row] - unseen.constants()[row];
            return departure * (2 * (scores[row] - unseen.constants()[row]) - departure);
        });
    }

    /** One sum over another, with a standard error that allows for clusters. */
    private Estimate ratio(double[] numerators, double[] denominators) {
        double total = Vectors.sum(denominators, 0, denominators.length);
        double ratio = Vectors.sum(numerators, 0, numerators.length) / total;
        double[] errors = byCluster(Vectors.along(numerators, denominators, -ratio));
        return Estimate.of(ratio, Math.sqrt(Vectors.dot(errors, errors) * clusterCount / (clusterCount - 1)) / total);
    }

    private double[] byCluster(double[] values) {
        double[] sums = new double[clusterCount];
        IntStream.range(0, values.length).forEach(row -> sums[clusters[row]] += values[row]);
        return sums;
    }
}
