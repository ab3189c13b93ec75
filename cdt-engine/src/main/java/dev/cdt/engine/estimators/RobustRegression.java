package dev.cdt.engine.estimators;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.run.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Weighted least squares of the outcome on an intercept, the treatment and further terms, with HC2 errors, or CR2 for
 * clusters. Terms are orthogonalised in order, and one that adds nothing to those before it is dropped.
 */
final class RobustRegression {
    private static final double COLLINEAR = 1e-7;
    private static final int MOST_SERIES_TERMS = 2000;

    private final Study study;
    private final int rows;

    /** The orthonormal basis Q of the weighted terms. */
    private final List<double[]> basis = new ArrayList<>();

    /** The columns of R, where the weighted terms are QR. */
    private final List<double[]> loadings = new ArrayList<>();

    private final double origin;
    private final double[] response;

    RobustRegression(Study study, List<double[]> terms, double[] weights, Workers workers) {
        this.study = study;
        rows = study.rowCount();
        double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        List<double[]> all = new ArrayList<>(List.of(Vectors.of(rows, row -> 1), study.treatment()));
        all.addAll(terms);
        for (double[] term : all) {
            workers.checkCancelled();
            include(Vectors.of(rows, row -> roots[row] * term[row]));
        }
        double[] outcome = study.outcome();
        origin = Vectors.mean(outcome, weights);
        response = Vectors.of(rows, row -> roots[row] * (outcome[row] - origin));
    }

    Estimate treatmentEffect() {
        double[] forControl = coefficientWeights(0);
        double[] forEffect = coefficientWeights(1);
        double[] residuals = response.clone();
        project(residuals);
        int[] clusters = study.clusters();
        double[] adjusted = undoLeverage(residuals, clusters);
        double[] controlErrors = new double[study.clusterCount()];
        double[] effectErrors = new double[controlErrors.length];
        double[] shares = new double[controlErrors.length];
        double norm = Vectors.dot(forEffect, forEffect);
        for (int row = 0; row < rows; row++) {
            controlErrors[clusters[row]] += forControl[row] * adjusted[row];
            effectErrors[clusters[row]] += forEffect[row] * adjusted[row];
            shares[clusters[row]] += forEffect[row] * forEffect[row] / norm;
        }
        double control = origin + Vectors.dot(forControl, response);
        double effect = Vectors.dot(forEffect, response);
        double[] treatedErrors = Vectors.plus(controlErrors, effectErrors);
        // Satterthwaite: the effective number of units behind the variance, within what the fit leaves.
        double degrees = Math.max(1, Math.min(rows - basis.size(), 1 / Vectors.dot(shares, shares) - 1));
        return Estimate.of(effect, Math.sqrt(Vectors.dot(effectErrors, effectErrors)))
                .withDegreesOfFreedom(degrees)
                .withInfluence(Vectors.of(rows, row -> forEffect[row] * residuals[row]))
                .withArmMeans(ArmMeans.of(
                        control + effect,
                        control,
                        Vectors.dot(treatedErrors, treatedErrors),
                        Vectors.dot(controlErrors, controlErrors),
                        Vectors.dot(treatedErrors, controlErrors)));
    }

    private void include(double[] term) {
        double before = Math.sqrt(Vectors.dot(term, term));
        double[] loading = Arrays.copyOf(project(term), basis.size() + 1);
        double after = Math.sqrt(Vectors.dot(term, term));
        if (after > COLLINEAR * before) {
            loading[basis.size()] = after;
            loadings.add(loading);
            basis.add(Vectors.of(rows, row -> term[row] / after));
        }
    }

    /** Removes from a vector its part in the basis, by modified Gram-Schmidt, and returns that part's coordinates. */
    private double[] project(double[] vector) {
        double[] coordinates = new double[basis.size()];
        for (int k = 0; k < coordinates.length; k++) {
            coordinates[k] = Vectors.dot(basis.get(k), vector);
            addMultiple(vector, -coordinates[k], basis.get(k));
        }
        return coordinates;
    }

    /** The vector whose product with the response is a coefficient: that row of R⁻¹Qᵀ. */
    private double[] coefficientWeights(int term) {
        double[] inverseRow = new double[basis.size()];
        double[] weights = new double[rows];
        for (int k = 0; k < inverseRow.length; k++) {
            double rest = k == term ? 1 : 0;
            for (int j = 0; j < k; j++) {
                rest -= inverseRow[j] * loadings.get(k)[j];
            }
            inverseRow[k] = rest / loadings.get(k)[k];
            addMultiple(weights, inverseRow[k], basis.get(k));
        }
        return weights;
    }

    /** (I - H)^(-1/2) times the residuals, where H is the hat matrix within each cluster, by its binomial series. */
    private double[] undoLeverage(double[] residuals, int[] clusters) {
        if (!study.isClustered()) {
            double[] leverage = new double[rows];
            basis.forEach(column -> Arrays.setAll(leverage, row -> leverage[row] + column[row] * column[row]));
            return Vectors.of(
                    rows, row -> leverage[row] < 1 - 1e-9 ? residuals[row] / Math.sqrt(1 - leverage[row]) : 0);
        }
        double[] sum = residuals.clone();
        double[] term = residuals;
        double negligible = 1e-26 * Vectors.dot(residuals, residuals);
        for (int k = 1; k < MOST_SERIES_TERMS && Vectors.dot(term, term) > negligible; k++) {
            term = timesHat(term, clusters, (k - 0.5) / k);
            addMultiple(sum, 1, term);
        }
        return sum;
    }

    private double[] timesHat(double[] vector, int[] clusters, double factor) {
        double[] product = new double[rows];
        double[] coordinates = new double[study.clusterCount()];
        for (double[] column : basis) {
            Arrays.fill(coordinates, 0);
            for (int row = 0; row < rows; row++) {
                coordinates[clusters[row]] += column[row] * vector[row];
            }
            for (int row = 0; row < rows; row++) {
                product[row] += factor * column[row] * coordinates[clusters[row]];
            }
        }
        return product;
    }

    private static void addMultiple(double[] sum, double multiple, double[] vector) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += multiple * vector[i];
        }
    }
}
