package dev.cdt.engine.validation;

import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.distributions.StudentT;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.subgroups.Sides;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntToDoubleFunction;

/**
 * Tests whether two sets of rows differ: in a value's mean or, given arms, in the difference between the arms' means.
 *
 * <p>It takes the more cautious of two t tests. The robust one allows for unequal variances, weights and clusters, but
 * is fooled by a small side that happens to lack outliers; the pooled one is fooled by a small side that has one. Skewed
 * values seldom fool both.
 */
public final class Contrast {
    private static final int FEWEST_IN_CELL = 3;

    private record Variance(double value, double degrees) {}

    private final double[] values;
    private final double[] weights;
    private final double[] arms;
    private final int armCount;

    /** Empty if rows are independent. */
    private final int[] clusters;

    /** A standard error below this is rounding. */
    private final double resolution;

    private Contrast(
            double[] values, double[] weights, double[] arms, int armCount, int[] clusters, double resolution) {
        this.values = values;
        this.weights = weights;
        this.arms = arms;
        this.armCount = armCount;
        this.clusters = clusters;
        this.resolution = resolution;
    }

    /** Compares the means of a value. */
    public static Contrast ofMeans(Study study, double[] values) {
        return new Contrast(
                values, study.weights(), new double[values.length], 1, clustersOf(study), Scores.resolution(values));
    }

    /**
     * Compares effects: each side's mean doubly robust score, with the inverse propensities normalised within each arm
     * of the side. That removes the outcome model's error in the side, which is largest just where the effect differs.
     */
    static Contrast ofEffects(Study study, Predictions predictions) {
        double[] treatment = study.treatment();
        double[] propensities = predictions.propensities().get();
        double[] weights = study.weights();
        Arrays.setAll(weights, row -> weights[row] / (treatment[row] == 1 ? propensities[row] : 1 - propensities[row]));
        double[] residuals =
                Vectors.minus(study.outcome(), predictions.outcomes().get().control());
        return new Contrast(residuals, weights, treatment, 2, clustersOf(study), Scores.resolution(study.outcome()));
    }

    /** What is left once these effects are taken from the treated. */
    Contrast less(double[] effects) {
        double[] rest = Vectors.of(values.length, row -> values[row] - arms[row] * effects[row]);
        return new Contrast(rest, weights, arms, armCount, clusters, resolution);
    }

    /** The left side less the right, as a standard normal deviate; 0 if there are too few rows to tell. */
    public double z(Sides sides) {
        Moments[] cells = new Moments[2 * armCount];
        double difference = 0;
        for (int c = 0; c < cells.length; c++) {
            cells[c] = cell(c < armCount ? sides.left() : sides.right(), c % armCount);
            if (cells[c].rows() < FEWEST_IN_CELL) {
                return 0;
            }
            difference += sign(c) * cells[c].mean();
        }
        Variance pooled = pooled(cells);
        Variance robust = robust(cells, sides);
        if (clusters.length == 0) {
            // Only what the robust variance adds to the pooled one rests on its few degrees of freedom.
            double excess = Math.max(0, 1 - pooled.value() / robust.value());
            robust = new Variance(
                    robust.value(),
                    excess > 0 ? Math.min(pooled.degrees(), robust.degrees() / excess) : pooled.degrees());
        }
        return Math.signum(difference) * Math.min(deviate(difference, robust), deviate(difference, pooled));
    }

    /** For each cut along a feature, a quick z that ignores clusters and takes each arm's variance from the whole node. */
    IntToDoubleFunction profile(SortedRows sorted, Condition condition, int[] rows) {
        double[] difference = new double[sorted.present.length + 1];
        double[] variance = new double[difference.length];
        for (int arm = 0; arm < armCount; arm++) {
            int own = arm;
            Moments all = cell(rows, arm);
            double[] weight = sorted.leftSums(condition, row -> arms[row] == own ? weights[row] : 0);
            double[] sum =
                    sorted.leftSums(condition, row -> arms[row] == own ? weights[row] * (values[row] - all.mean()) : 0);
            for (int cut = 0; cut < difference.length; cut++) {
                double share = weight[cut] / all.weight();
                double balance = share > 0 && share < 1 - 1e-9 ? share * (1 - share) : Double.NaN;
                difference[cut] += sign(arm) * sum[cut] / all.weight() / balance;
                variance[cut] += all.squares() / all.weight() / all.effectiveRows() / balance;
            }
        }
        return cut -> variance[cut] > 0 ? difference[cut] / Math.sqrt(variance[cut]) : 0;
    }

    /** Cells are the left side's arms, then the right side's. The last arm on the left counts as positive. */
    private int sign(int cell) {
        return (cell < armCount) == (cell % armCount == armCount - 1) ? 1 : -1;
    }

    /** Each arm's variance is taken to be the same on both sides. */
    private Variance pooled(Moments[] cells) {
        double variance = 0;
        double[] parts = new double[armCount];
        double[] degrees = new double[armCount];
        for (int arm = 0; arm < armCount; arm++) {
            Moments left = cells[arm];
            Moments right = cells[armCount + arm];
            int rows = left.rows() + right.rows();
            double part = (left.squares() + right.squares())
                    / (left.weight() + right.weight())
                    * rows
                    / (rows - 2)
                    * (1 / left.effectiveRows() + 1 / right.effectiveRows());
            variance += part;
            parts[arm] = part;
            degrees[arm] = left.effectiveRows() + right.effectiveRows() - 2;
        }
        return new Variance(variance, satterthwaite(parts, degrees));
    }

    /** HC2 or CR2, with Satterthwaite's degrees of freedom from each cell's effective number of units. */
    private Variance robust(Moments[] cells, Sides sides) {
        Units units = new Units(cells);
        Map<Integer, double[]> byCluster = new LinkedHashMap<>();
        double[] single = new double[2 * cells.length];
        for (int side = 0; side < 2; side++) {
            for (int row : side == 0 ? sides.left() : sides.right()) {
                int c = side * armCount + (int) arms[row];
                double[] unit = clusters.length == 0
                        ? single
                        : byCluster.computeIfAbsent(clusters[row], id -> new double[single.length]);
                unit[2 * c] += weights[row] / cells[c].weight();
                unit[2 * c + 1] += weights[row] / cells[c].weight() * (values[row] - cells[c].mean());
                if (clusters.length == 0) {
                    units.drain(single);
                }
            }
        }
        byCluster.values().forEach(units::drain);
        return units.variance();
    }

    /** Sums over independent units. A unit is its share of each cell's weight, and of each cell's error. */
    private final class Units {
        private final double[] variances;
        private final double[] shareSquares;
        private double variance;
        private int count;

        Units(Moments[] cells) {
            variances = new double[cells.length];
            shareSquares = new double[cells.length];
        }

        void drain(double[] unit) {
            double error = 0;
            for (int c = 0; c < variances.length; c++) {
                double share = unit[2 * c];
                if (share > 0) {
                    double part = unit[2 * c + 1] / Math.sqrt(Math.max(1e-9, 1 - share));
                    error += sign(c) * part;
                    variances[c] += part * part;
                    shareSquares[c] += share * share;
                    unit[2 * c] = 0;
                    unit[2 * c + 1] = 0;
                }
            }
            variance += error * error;
            count++;
        }

        Variance variance() {
            double[] degrees = Vectors.of(shareSquares.length, c -> 1 / shareSquares[c] - 1);
            // A cell that lies in one cluster says nothing of its own variance.
            boolean known = Arrays.stream(degrees).allMatch(each -> each > 1e-9);
            return new Variance(
                    known ? variance : Double.POSITIVE_INFINITY,
                    Math.min(count - 1, satterthwaite(variances, degrees)));
        }
    }

    private static double satterthwaite(double[] variances, double[] degrees) {
        double total = Arrays.stream(variances).sum();
        double inverse = 0;
        for (int k = 0; k < variances.length; k++) {
            double share = total > 0 ? variances[k] / total : 1.0 / variances.length;
            inverse += share * share / Math.max(1, degrees[k]);
        }
        return 1 / inverse;
    }

    private double deviate(double difference, Variance variance) {
        return StudentT.toNormal(difference / Math.max(resolution, Math.sqrt(variance.value())), variance.degrees());
    }

    private Moments cell(int[] rows, int arm) {
        return Moments.of(
                values,
                weights,
                armCount == 1 ? rows : Sides.of(row -> arms[row] == arm, rows).left());
    }

    private static int[] clustersOf(Study study) {
        return study.isClustered() ? study.clusters() : new int[0];
    }
}
