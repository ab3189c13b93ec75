package dev.cdt.engine.evidence;

import dev.cdt.api.sums.Welch;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Collection;

/** A contrast's variance if each arm varies alike on both sides, and so does any pair of rows in a cluster. */
public final class PooledVariance {
    private PooledVariance() {}

    public static Variance ofRows(Cells cells) {
        double[] parts = new double[cells.armCount];
        double[] degrees = new double[cells.armCount];
        for (int arm = 0; arm < cells.armCount; arm++) {
            Moments left = cells.get(arm);
            Moments right = cells.get(cells.armCount + arm);
            double weightSquares = left.weightSquares() + right.weightSquares();
            double noise = ofOneRow(cells, arm);
            boolean sampled = Residuals.weightsFollowOutcome(
                    (left.squares() + right.squares()) / (left.weight() + right.weight()), noise);
            double typical = sampled ? weightSquares / (left.rows() + right.rows()) : 0;
            parts[arm] = noise * (concentration(left, typical) + concentration(right, typical));
            degrees[arm] = left.effectiveRows() + right.effectiveRows() - 2;
        }
        return new Variance(Arrays.stream(parts).sum(), Welch.degrees(parts, degrees));
    }

    /** Adds the covariance of two rows in a cluster, which is estimated for each pair of arms from all such pairs. */
    public static Variance ofClusters(Cells cells, Collection<Cells.Cluster> clusters) {
        double[] signs = Vectors.of(cells.count(), cells::sign);
        double[] totals = Vectors.of(cells.count(), cell -> cells.get(cell).weight());
        Pairs weights = new Pairs(cells.armCount, totals);
        Pairs errors = new Pairs(cells.armCount, totals);
        Pairs shares = new Pairs(cells.armCount, signs);
        for (Cells.Cluster cluster : clusters) {
            weights.addCluster(cluster.shares);
            errors.addCluster(cluster.errors);
            shares.addCluster(cluster.shares);
        }
        double all = Arrays.stream(weights.sums).flatMapToDouble(Arrays::stream).sum();
        cells.forEachRow((row, cell, share, deviation) -> {
            weights.dropSelf(cell, share);
            errors.dropSelf(cell, share * deviation);
            shares.dropSelf(cell, share);
        });
        Variance rows = ofRows(cells);
        double variance = rows.value();
        for (int a = 0; a < cells.armCount; a++) {
            for (int b = 0; b < cells.armCount; b++) {
                if (weights.sums[a][b] > 1e-9 * all) {
                    double most = Math.sqrt(ofOneRow(cells, a)) * Math.sqrt(ofOneRow(cells, b));
                    double covariance = Math.max(0, Math.min(most, errors.sums[a][b] / weights.sums[a][b]));
                    variance += covariance * shares.sums[a][b];
                }
            }
        }
        // The cells' means take up some of the clusters' spread.
        double degrees = Math.max(1, clusters.size() - cells.count());
        double taken = (double) clusters.size() / degrees;
        return new Variance(
                variance > rows.value() ? rows.value() + taken * (variance - rows.value()) : Math.max(0, variance),
                Math.min(degrees, rows.degrees()));
    }

    /** One over a side's effective rows, if its rows' squared weights are at least so much on average. */
    private static double concentration(Moments side, double typical) {
        return Math.max(1 / side.effectiveRows(), side.rows() * typical / (side.weight() * side.weight()));
    }

    private static double ofOneRow(Cells cells, int arm) {
        Moments left = cells.get(arm);
        Moments right = cells.get(cells.armCount + arm);
        int rows = left.rows() + right.rows();
        return (left.noise() * left.weightSquares() + right.noise() * right.weightSquares())
                / (left.weightSquares() + right.weightSquares())
                * rows
                / (rows - 2);
    }

    /** For each pair of arms, a quantity's products summed over the pairs of distinct rows that share a cluster. */
    private static final class Pairs {
        final double[][] sums;
        private final double[] factors;

        /** The quantity is given by cell, and multiplied by that cell's factor. */
        Pairs(int armCount, double[] factors) {
            this.sums = new double[armCount][armCount];
            this.factors = factors;
        }

        void addCluster(double[] byCell) {
            for (int a = 0; a < byCell.length; a++) {
                for (int b = 0; b < byCell.length; b++) {
                    sums[a % sums.length][b % sums.length] += factors[a] * byCell[a] * factors[b] * byCell[b];
                }
            }
        }

        void dropSelf(int cell, double quantity) {
            sums[cell % sums.length][cell % sums.length] -= factors[cell] * quantity * factors[cell] * quantity;
        }
    }
}
