package dev.cdt.engine.evidence;

import com.google.common.primitives.Ints;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SortedRows;
import java.util.Arrays;
import java.util.Collection;
import java.util.function.IntToDoubleFunction;

/**
 * Tests whether two sets of rows differ: in a value's mean or, given arms, in the difference between the arms' means.
 *
 * <p>It takes the more cautious of two t tests. The robust one allows for unequal variances, but is fooled by a small
 * side that happens to lack outliers; the pooled one is fooled by a small side that has one. Skewed values seldom fool
 * both.
 */
public final class Contrast {
    private static final int FEWEST_IN_CELL = 3;

    private final double[] values;
    private final double[] weights;
    private final double[] arms;
    private final int armCount;

    /** For each arm, its own rows' weights and 0 for the others. A sum over them has no branch to mispredict. */
    private final double[][] armWeights;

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
        this.armWeights = new double[armCount][weights.length];
        for (int row = 0; row < weights.length; row++) {
            armWeights[(int) arms[row]][row] = weights[row];
        }
        this.clusters = clusters;
        this.resolution = resolution;
    }

    /** Compares the means of a value. */
    public static Contrast ofMeans(Study study, double[] values) {
        return new Contrast(
                values, study.weights(), new double[values.length], 1, clustersOf(study), Vectors.resolution(values));
    }

    /**
     * Compares effects: each side's mean doubly robust score, with the inverse propensities normalised within each arm
     * of the side. That removes the outcome model's error in the side, which is largest just where the effect differs.
     */
    public static Contrast ofEffects(Scores scores) {
        Study study = scores.study();
        double[] treatment = study.treatment();
        double[] propensities = scores.propensities(1);
        double[] weights = study.weights();
        Arrays.setAll(weights, row -> weights[row] / (treatment[row] == 1 ? propensities[row] : 1 - propensities[row]));
        double[] residuals = Residuals.Rows.of(scores).values();
        return new Contrast(residuals, weights, treatment, 2, clustersOf(study), Vectors.resolution(study.outcome()));
    }

    /** What is left once these effects are taken out, half from each arm. */
    public Contrast less(double[] effects) {
        double[] rest = Vectors.of(values.length, row -> values[row] - (arms[row] - 0.5) * effects[row]);
        return new Contrast(rest, weights, arms, armCount, clusters, resolution);
    }

    /** The left side less the right, as a standard normal deviate; 0 if there are too few rows to tell. */
    public double z(Sides sides) {
        Cells cells = new Cells(values, weights, arms, armCount, sides);
        if (cells.fewestRows() < FEWEST_IN_CELL) {
            return 0;
        }
        if (clusters.length > 0) {
            Collection<Cells.Cluster> units = cells.byCluster(clusters);
            return cautious(
                    cells.contrast(), RobustVariance.ofClusters(cells, units), PooledVariance.ofClusters(cells, units));
        }
        Variance pooled = PooledVariance.ofRows(cells);
        Variance robust = RobustVariance.ofRows(cells);
        // Only what the robust variance adds to the pooled one rests on its few degrees of freedom.
        double excess = Math.max(0, 1 - pooled.value() / robust.value());
        double degrees = excess > 0 ? Math.min(pooled.degrees(), robust.degrees() / excess) : pooled.degrees();
        return cautious(cells.contrast(), new Variance(robust.value(), degrees), pooled);
    }

    /** For each cut along a feature, a quick z that ignores clusters and takes each arm's variance from the whole node. */
    public IntToDoubleFunction profile(SortedRows sorted, Condition condition, int[] rows) {
        double[] difference = new double[sorted.present.length + 1];
        double[] variance = new double[difference.length];
        // Rows in the feature's order lie all over memory, so each array is gathered once, in a loop that does nothing
        // else.
        int[] first = condition.missing() ? sorted.missing : new int[0];
        int[] order = Ints.concat(first, sorted.present);
        double[] ordered = Vectors.select(values, order);
        for (int arm = 0; arm < armCount; arm++) {
            Moments all = Moments.of(values, weights, Cells.inArm(rows, arms, arm));
            addArm(
                    all,
                    Cells.sign(arm, armCount),
                    Vectors.select(armWeights[arm], order),
                    ordered,
                    difference,
                    variance);
        }
        return cut -> variance[cut] > 0 ? difference[cut] / Math.sqrt(variance[cut]) : 0;
    }

    /** Adds one arm's part at each cut. The last cut has all the rows on its left, and the first may have some. */
    private static void addArm(
            Moments all, int sign, double[] weights, double[] values, double[] difference, double[] variance) {
        double perWeight = 1 / all.weight();
        double noise = all.noise() / all.effectiveRows();
        double weight = 0;
        double sum = 0;
        for (int i = 0, cut = difference.length - 1 - values.length; i <= values.length; i++, cut++) {
            if (cut >= 0) {
                double share = weight * perWeight;
                double inverse = share > 0 && share < 1 - 1e-9 ? 1 / (share * (1 - share)) : Double.NaN;
                difference[cut] += sign * sum * perWeight * inverse;
                variance[cut] += noise * inverse;
            }
            if (i < values.length) {
                weight += weights[i];
                sum += weights[i] * (values[i] - all.mean());
            }
        }
    }

    private double cautious(double difference, Variance robust, Variance pooled) {
        return Math.signum(difference) * Math.min(deviate(difference, robust), deviate(difference, pooled));
    }

    private double deviate(double difference, Variance variance) {
        return StudentT.toNormal(difference / Math.max(resolution, Math.sqrt(variance.value())), variance.degrees());
    }

    private static int[] clustersOf(Study study) {
        return study.isClustered() ? study.clusters() : new int[0];
    }
}
