package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The coefficients' posterior, and the gradient of the log marginal likelihood. With terms T and prior precision P,
 * A = T'T + P and the mean is b = A⁻¹ T'y. With the noise's variance at its best value, s² = (y'y - b'T'y) / n, the
 * log likelihood is (log |P| - log |A| - n log s²) / 2 and a constant.
 */
final class Posterior {
    /** The fixed terms are all but unpenalized. */
    private static final double FIXED_VARIANCE = 100;

    private static final double LEAST_NOISE = 1e-6;

    private final Basis basis;
    private final Hyperparameters settings;
    private final Sums sums;
    private final Workers workers;
    private final double[][][] kernelPrecisions = new double[2][][];
    private final double[][] covariance;
    private final double[] mean;
    private final double noise;

    Posterior(Basis basis, Hyperparameters settings, Sums sums, Workers workers) {
        this.basis = basis;
        this.settings = settings;
        this.sums = sums;
        this.workers = workers;
        int size = basis.size();
        double[][] precision = new double[size][];
        Arrays.setAll(precision, i -> Arrays.copyOf(sums.gram()[i], size));
        for (int i = 0; i < Observations.FIXED_TERMS; i++) {
            precision[i][i] += 1 / FIXED_VARIANCE;
        }
        for (int part = 0; part < 2; part++) {
            for (int j = 0; j < basis.columns(); j++) {
                int i = basis.firstLinearTerm(part) + j;
                precision[i][i] += 1 / settings.slopes()[part][j];
            }
            double[][] among = basis.kernel(part).amongPoints(workers);
            int first = basis.firstKernelTerm(part);
            double amplitude = settings.amplitudes()[part];
            for (int k = 0; k < among.length; k++) {
                for (int l = 0; l < among.length; l++) {
                    among[k][l] /= amplitude;
                    precision[first + k][first + l] += among[k][l];
                }
            }
            kernelPrecisions[part] = among;
        }
        double[] withOutcome = Arrays.copyOf(sums.gram()[size], size);
        covariance = Matrices.inverse(precision, workers);
        mean = Matrices.times(covariance, withOutcome);
        noise = Math.max(LEAST_NOISE, (sums.gram()[size][size] - Vectors.dot(mean, withOutcome)) / sums.rows());
    }

    double[] mean() {
        return mean;
    }

    /** The derivatives by the variances. Those by the relevances are left at 0. */
    Hyperparameters gradient() {
        Hyperparameters gradient = Hyperparameters.zeros(basis.columns());
        for (int part = 0; part < 2; part++) {
            for (int j = 0; j < basis.columns(); j++) {
                int i = basis.firstLinearTerm(part) + j;
                double variance = settings.slopes()[part][j];
                gradient.slopes()[part][j] =
                        (secondMoment(i, i) / variance - 1) / 2 - optimism(1 - covariance[i][i] / variance);
            }
            double[][] precision = kernelPrecisions[part];
            int first = basis.firstKernelTerm(part);
            double trace = 0;
            for (int k = 0; k < precision.length; k++) {
                for (int l = 0; l < precision.length; l++) {
                    trace += secondMoment(first + k, first + l) * precision[k][l];
                }
            }
            gradient.amplitudes()[part] = (trace - precision.length) / 2;
        }
        return gradient;
    }

    /**
     * All the derivatives, given the rows that were summed and their terms. The relevances act through T, by which
     * the derivative is (y - T b) b' / s² - T A⁻¹, and through P, by which it is (P⁻¹ - A⁻¹ - b b' / s²) / 2.
     */
    Hyperparameters gradient(Observations rows, double[][] terms) {
        Hyperparameters gradient = gradient();
        double[][] byRow = Matrices.transpose(terms, rows.count());
        double[] residuals = Vectors.minus(rows.outcome(), Matrices.times(byRow, mean));
        for (int part = 0; part < 2; part++) {
            Kernel kernel = basis.kernel(part);
            int first = basis.firstKernelTerm(part);
            double[][] byTerms =
                    Matrices.products(Arrays.copyOfRange(covariance, first, first + kernel.size()), byRow, workers);
            double[][] byPrecision = Matrices.inverse(kernelPrecisions[part], workers);
            for (int k = 0; k < kernel.size(); k++) {
                double[] slopes = byTerms[k];
                double[] term = terms[first + k];
                double factor = mean[first + k] / noise;
                for (int row = 0; row < slopes.length; row++) {
                    slopes[row] = (factor * residuals[row] - slopes[row]) * term[row];
                }
                for (int l = 0; l < kernel.size(); l++) {
                    byPrecision[k][l] =
                            (byPrecision[k][l] - secondMoment(first + k, first + l)) * kernelPrecisions[part][k][l] / 2;
                }
            }
            gradient.relevances()[part] = Vectors.plus(
                    kernel.gradient(byTerms, rows.columns(), workers),
                    kernel.gradientAmongPoints(byPrecision, workers));
        }
        return gradient;
    }

    /**
     * The effects of the summed rows, each from a fit without it. Leaving out a row with terms t moves the
     * mean by -A⁻¹ t (y - t'b) / (1 - t'A⁻¹ t).
     */
    double[] effectsLeavingEachOut(Observations rows) {
        double[] effects = new double[rows.count()];
        List<int[]> blocks = Sums.blocks(Vectors.allRows(rows.count()));
        workers.forEach(
                blocks.size(), i -> Vectors.scatter(leaveEachOut(rows.select(blocks.get(i))), blocks.get(i), effects));
        return effects;
    }

    /** The effects of the summed rows, each from the sums without its fold. */
    double[] effectsLeavingFoldsOut(Observations rows, Folds folds) {
        double[] effects = new double[rows.count()];
        workers.forEach(folds.count(), fold -> {
            int[] inside = folds.inside(fold);
            Sums others = sums.without(Sums.of(basis, rows, inside, workers));
            double[] coefficients = new Posterior(basis, settings, others, workers).mean;
            for (int[] block : Sums.blocks(inside)) {
                Vectors.scatter(basis.effects(rows.select(block).points(), coefficients, workers), block, effects);
            }
        });
        return effects;
    }

    private double[] leaveEachOut(Observations rows) {
        double[][] terms = Matrices.transpose(basis.terms(rows, workers), rows.count());
        double[][] pulls = Matrices.products(terms, covariance, workers);
        double[] fitted = Matrices.times(terms, mean);
        return Vectors.of(terms.length, row -> {
            double leverage = Vectors.dot(terms[row], pulls[row], 0, mean.length);
            double residual = (rows.outcome()[row] - fitted[row]) / Math.max(1e-9, 1 - leverage);
            return (basis.effectPart(terms[row], mean) - residual * basis.effectPart(terms[row], pulls[row]))
                    / rows.contrasts()[row];
        });
    }

    /**
     * A slope's variance is maximized, not averaged over its prior, and with many covariates that gains much from noise
     * alone. Laplace's approximation charges log(1 + v g² / 2) / 2 for it, where g is the share of the slope that the
     * data determine and v the prior variance of its log variance. This is the charge's derivative.
     */
    private static double optimism(double g) {
        double information = Prior.COVARIATE_VARIANCE * g * g;
        return information * (1 - g) / (2 + information);
    }

    private double secondMoment(int i, int j) {
        return covariance[i][j] + mean[i] * mean[j] / noise;
    }
}
