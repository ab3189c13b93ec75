package dev.cdt.learn.curves;

import dev.cdt.api.data.Sample;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/** What a curve and each arm's mean leave of a target, and how far each row should count in explaining it. */
final class Residuals {
    /** Each arm's variance is pulled towards the pooled one, with the weight of this many rows. */
    private static final double PRIOR_ROWS = 3;

    private static final double LARGEST_RATIO = 100;

    /** Residuals are cut at this many of their arm's standard deviations, so that no term is bought by one outlier. */
    private static final double FARTHEST = 3;

    /** The weight of a row in arm 1, if one in arm 0 has 1. */
    final double precisionRatio;

    /** The rows' own weights, times their arms' precisions. */
    final double[] weights;

    /** The target, with its outliers pulled in. */
    final double[] target;

    /** What the curve leaves of that. */
    final double[] values;

    /** The weighted residuals, scaled so that their sum has variance 1. */
    final double[] scores;

    /** How many independent rows of equal weight these are worth; 0 if nothing is left to explain. */
    final double effectiveRows;

    /** Takes each row's arm as 0 or 1. Either may have no rows. */
    Residuals(Sample sample, double[] arms, Curve curve) {
        double[] own = sample.weights();
        double[] observed = sample.target();
        double[] raw = Vectors.minus(observed, curve.at(sample.covariates()));
        double[] variances = centre(raw, own, arms);
        double ratio = variances[0] / variances[1];
        precisionRatio = Double.isNaN(ratio) ? 1 : Math.max(1 / LARGEST_RATIO, Math.min(LARGEST_RATIO, ratio));
        weights = Vectors.of(raw.length, row -> arms[row] == 1 ? own[row] * precisionRatio : own[row]);
        double[] cut = Vectors.of(raw.length, row -> {
            double limit = FARTHEST * Math.sqrt(variances[(int) arms[row]]);
            return Math.max(-limit, Math.min(limit, raw[row]));
        });
        values = cut;
        target = Vectors.of(raw.length, row -> observed[row] - raw[row] + cut[row]);

        double total = Arrays.stream(weights).sum();
        double[] weighted = Vectors.of(raw.length, row -> weights[row] / total * cut[row]);
        double meanSquare = Vectors.dot(weighted, cut);
        int[] clusters = sample.clusters();
        double[] byCluster = new double[sample.clusterCount()];
        for (int row = 0; row < raw.length; row++) {
            byCluster[clusters[row]] += weighted[row];
        }
        // Clusters' sums can cancel, as within a pair, which does nothing for a term that varies inside them.
        double ofMean = Math.max(Vectors.dot(byCluster, byCluster), Vectors.dot(weighted, weighted));
        effectiveRows = ofMean > 0 ? Math.min(raw.length, meanSquare / ofMean) : 0;
        double scale = ofMean > 0 ? Math.sqrt(effectiveRows / meanSquare) : 0;
        scores = Vectors.of(raw.length, row -> scale * weighted[row]);
    }

    /** Subtracts each arm's mean in place, and returns the arms' variances. */
    private static double[] centre(double[] values, double[] weights, double[] arms) {
        double[] squares = new double[2];
        int[] counts = new int[2];
        for (int arm = 0; arm < 2; arm++) {
            int own = arm;
            int[] rows = Vectors.rowsWhere(values.length, row -> arms[row] == own);
            if (rows.length > 0) {
                double[] part = Vectors.select(values, rows);
                double[] partWeights = Vectors.select(weights, rows);
                double mean = Vectors.mean(part, partWeights);
                Vectors.scatter(Vectors.of(rows.length, i -> part[i] - mean), rows, values);
                squares[arm] = rows.length * Vectors.variance(part, partWeights);
                counts[arm] = rows.length;
            }
        }
        double pooled = (squares[0] + squares[1]) / values.length;
        return Vectors.of(2, arm -> (squares[arm] + PRIOR_ROWS * pooled) / (counts[arm] + PRIOR_ROWS));
    }
}
