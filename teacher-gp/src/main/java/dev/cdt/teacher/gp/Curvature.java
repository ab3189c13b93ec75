package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;

/**
 * Looks for covariates that act through a square or a product. Among many covariates the likelihood is nearly flat in
 * the length of such a one until that is short, so its search needs a start.
 */
final class Curvature {
    private Curvature() {}

    /**
     * For each covariate, the chance that a product with it matters. A product's score statistic t has the Bayes factor
     * exp(t² / 2) / 4, and beforehand about one product in all is expected to matter.
     *
     * @param scores each row's residual from a linear fit, times what multiplies the part in question
     */
    static double[] chances(double[][] columns, double[] scores, Workers workers) {
        int count = columns.length;
        double[][] scored = new double[count][];
        double[][] scoredSquares = new double[count][];
        double[][] squares = new double[count][];
        for (int j = 0; j < count; j++) {
            scored[j] = Vectors.product(columns[j], scores);
            scoredSquares[j] = Vectors.product(scored[j], scored[j]);
            squares[j] = Vectors.product(columns[j], columns[j]);
        }
        double[][] sums = Matrices.products(scored, columns, workers);
        double[][] variances = Matrices.products(scoredSquares, squares, workers);
        double[][] means = Matrices.gram(columns, workers);
        double total = Vectors.dot(scores, scores);
        double[][] crossed = Matrices.products(scored, scored, workers);
        return Vectors.of(count, j -> {
            double odds = 0;
            for (int k = 0; k < count; k++) {
                double mean = means[j][k] / scores.length;
                double variance = variances[j][k] - 2 * mean * crossed[j][k] + mean * mean * total;
                double squared = variance > 1e-9 * total ? sums[j][k] * sums[j][k] / variance : 0;
                odds += StrictMath.exp(Math.min(50, squared / 2)) / 4 / (j == k ? count : count * count);
            }
            return odds / (1 + odds);
        });
    }
}
