package dev.cdt.engine.evidence;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * What is left of each row's outcome once the outcome model, and each arm's mean in the row's subgroup, are taken away.
 * Weighted by the chance of the other arm and signed by the arm, that is the row's term: it has mean 0 at any covariates
 * if the effect is constant within the subgroups. Terms are linear in the outcomes.
 */
public final class Residuals {
    /**
     * Rows with their arms, and their outcomes less the model's.
     *
     * @param precisions the part of each weight that is there because the row's value is so precise
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    public record Rows(
            int[] arms, double[] weights, double[] values, int[] clusters, double resolution, double[] precisions) {
        private static final int PARTS = 5;

        /** This share of the mean variance is added to each part's, so that a part with few events cannot outweigh the rest. */
        private static final double SHRINKAGE = 0.2;

        /** The model is the mixture of the arms' predictions that leaves the least variance. */
        public static Rows of(Scores scores) {
            Study study = scores.study();
            double[] treatment = study.treatment();
            double[] outcome = study.outcome();
            double[] given = study.weights();
            double[] chance = scores.propensities(1);
            double[] control = scores.predictions(0);
            double[] treated = scores.predictions(1);
            double share = Vectors.mean(chance, given);
            return new Rows(
                    Arrays.stream(treatment).mapToInt(arm -> (int) arm).toArray(),
                    Vectors.of(given.length, row -> given[row] * Math.abs(treatment[row] - chance[row])),
                    Vectors.of(
                            given.length,
                            row -> outcome[row] - control[row] - (1 - share) * (treated[row] - control[row])),
                    study.isClustered() ? study.clusters() : new int[0],
                    Vectors.resolution(outcome),
                    Vectors.ones(given.length));
        }

        /** Each row weighted by the precision in its fifth of risk. Rates and amounts are noisier where they are higher. */
        Rows byPrecision(double[] risk) {
            return weighted(
                    Arrays.stream(noise(risk)).map(variance -> 1 / variance).toArray(), values);
        }

        /**
         * For a regression's residuals, whose variance is their information. A change in the log ratio moves each by that much, so
         * they are divided by it and weighted by it, as in one step of the regression's own fit.
         */
        Rows byInformation(double[] information) {
            return weighted(information, Vectors.of(values.length, row -> values[row] / information[row]));
        }

        private Rows weighted(double[] by, double[] replacement) {
            return new Rows(arms, Vectors.product(weights, by), replacement, clusters, resolution, by);
        }

        /** The variance in each row's fifth of risk, over that in all rows. */
        private double[] noise(double[] risk) {
            int[] all = Vectors.allRows(risk.length);
            Factor factor = new Factor(Column.numeric("risk", risk));
            int[] parts = Arrays.stream(all)
                    .map(row -> (int) (PARTS * factor.ranks[factor.cells[row]]))
                    .toArray();
            double[] means = means(values, all);
            double[] squares = Vectors.of(all.length, row -> Math.pow(values[row] - means[arms[row]], 2));
            double[] says = Vectors.product(weights, weights);
            double overall = Vectors.mean(squares, says);
            double[] variances = Vectors.of(
                    PARTS,
                    part -> Vectors.mean(squares, Vectors.of(all.length, row -> parts[row] == part ? says[row] : 0)));
            return Vectors.of(
                    all.length,
                    row -> overall > 0 ? (variances[parts[row]] / overall + SHRINKAGE) / (1 + SHRINKAGE) : 1);
        }

        public int count() {
            return arms.length;
        }

        public boolean isClustered() {
            return clusters.length > 0;
        }

        /** Each arm's weighted mean of a value in some rows. */
        public double[] means(double[] of, int[] rows) {
            double[] sums = new double[2];
            double[] totals = new double[2];
            for (int row : rows) {
                sums[arms[row]] += weights[row] * of[row];
                totals[arms[row]] += weights[row];
            }
            return Vectors.of(2, arm -> totals[arm] > 0 ? sums[arm] / totals[arm] : 0);
        }
    }

    private static final double LIGHT_KURTOSIS = 2.5;

    private final Rows rows;
    private final List<int[]> subgroups;
    final double[] terms;

    /** Each term's variance, if all of an arm's rows in a subgroup are equally noisy but for their precisions. */
    final double[] variances;

    /** Whether the terms' tails are well lighter than the normal's, as a bounded outcome's can be. */
    final boolean lacksOutliers;

    /** For each arm, a row whose weight and variance all the others have; empty if they differ. */
    final int[] alike;

    public Residuals(Rows rows, List<int[]> subgroups) {
        this.rows = rows;
        this.subgroups = subgroups;
        terms = terms(rows.values());
        variances = new double[terms.length];
        double largest = Arrays.stream(terms).map(Math::abs).max().orElse(0);
        double[] sizes = Vectors.of(terms.length, row -> (terms[row] / largest) * (terms[row] / largest));
        double size = Vectors.sum(sizes, 0, sizes.length);
        lacksOutliers = sizes.length * Vectors.dot(sizes, sizes) < LIGHT_KURTOSIS * size * size;
        subgroups.forEach(this::pool);
        alike = alike();
    }

    private int[] alike() {
        int[] first = {-1, -1};
        for (int row = 0; row < terms.length; row++) {
            int arm = rows.arms()[row];
            first[arm] = first[arm] < 0 ? row : first[arm];
            if (rows.weights()[row] != rows.weights()[first[arm]] || variances[row] != variances[first[arm]]) {
                return new int[0];
            }
        }
        return first[0] < 0 || first[1] < 0 ? new int[0] : first;
    }

    /** Sets the variances of one subgroup's rows. */
    private void pool(int[] subgroup) {
        double[] squares = new double[2];
        double[] totals = new double[2];
        double[] spreads = new double[2];
        double[] masses = new double[2];
        int[] counts = new int[2];
        for (int row : subgroup) {
            int arm = rows.arms()[row];
            double precision = rows.precisions()[row];
            double weight = rows.weights()[row] / precision;
            squares[arm] += terms[row] * terms[row];
            totals[arm] += weight * weight * precision;
            spreads[arm] += terms[row] * terms[row] / weight;
            masses[arm] += weight * precision;
            counts[arm]++;
        }
        for (int row : subgroup) {
            int arm = rows.arms()[row];
            double noise = squares[arm] / totals[arm] * counts[arm] / Math.max(1, counts[arm] - 1);
            double weightSquare = weightsFollowOutcome(spreads[arm] / masses[arm], noise)
                    ? totals[arm] / counts[arm]
                    : rows.weights()[row] * rows.weights()[row] / rows.precisions()[row];
            variances[row] = weightSquare * Math.max(noise, rows.resolution() * rows.resolution());
        }
    }

    /**
     * Whether the light rows are far the noisier, as when rows without an event were sampled. A row's weight is then part of
     * its luck, and a few rows that happen to be light are no more precise for it.
     *
     * @param variance the residuals' mean square, by their weights
     * @param noise the same, by their squared weights
     */
    public static boolean weightsFollowOutcome(double variance, double noise) {
        return variance > 2 * noise;
    }

    public Rows rows() {
        return rows;
    }

    public List<int[]> subgroups() {
        return subgroups;
    }

    public double variance(int row) {
        return variances[row];
    }

    /** The terms that these values would give in place of the rows' own. */
    public double[] terms(double[] values) {
        double[] result = new double[values.length];
        for (int[] subgroup : subgroups) {
            double[] means = rows.means(values, subgroup);
            for (int row : subgroup) {
                int arm = rows.arms()[row];
                result[row] = (2 * arm - 1) * rows.weights()[row] * (values[row] - means[arm]);
            }
        }
        return result;
    }

    /** The variance of the sum of some rows' terms, over what it would be if the rows were independent. */
    double designEffect(int[] some) {
        if (!rows.isClustered()) {
            return 1;
        }
        double[] byCluster = new double[terms.length];
        double squares = 0;
        for (int row : some) {
            byCluster[rows.clusters()[row]] += terms[row];
            squares += terms[row] * terms[row];
        }
        return squares > 0 ? Vectors.dot(byCluster, byCluster) / squares : 1;
    }
}
