package dev.cdt.engine.validation;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.distributions.StudentT;
import dev.cdt.engine.estimators.ArmScores;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.subgroups.Sides;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A value for each row, such as its doubly robust score, and how strongly two sets of rows differ in it. */
public final class Evidence {
    final Table covariates;
    final double[] values;
    final double[] weights;

    /** Empty if rows are independent. */
    private final int[] clusters;

    /** A standard error below this is rounding. */
    private final double resolution;

    public Evidence(Study study, double[] values) {
        this(
                study.covariates(),
                values,
                study.weights(),
                study.isClustered() ? study.clusters() : new int[0],
                resolution(study.outcome(), values));
    }

    private Evidence(Table covariates, double[] values, double[] weights, int[] clusters, double resolution) {
        this.covariates = covariates;
        this.values = values;
        this.weights = weights;
        this.clusters = clusters;
        this.resolution = resolution;
    }

    /** The same rows with other values, in a unit of their own. */
    public Evidence of(double[] others) {
        return new Evidence(covariates, others, weights, clusters, resolution(others, others));
    }

    /** What is left of these values after a fit. */
    Evidence less(double[] fitted) {
        return new Evidence(covariates, Vectors.minus(values, fitted), weights, clusters, resolution);
    }

    /**
     * The left mean less the right, as a standard normal deviate. It is the more cautious of two t tests. The robust one
     * allows for unequal variances, weights and clusters, but is fooled by a small side that happens to lack outliers;
     * the pooled one is fooled by a small side that has one. Skewed values seldom fool both.
     */
    public double z(Sides sides) {
        int left = sides.left().length;
        int[] rows = IntStream.concat(Arrays.stream(sides.left()), Arrays.stream(sides.right()))
                .toArray();
        if (sides.smaller() < 2) {
            return 0;
        }
        ArmScores scores =
                (totals, i) -> totals.add(i < left ? 1 : 0, values[rows[i]], weights[rows[i]], weights[rows[i]]);
        Estimate robust = scores.estimate(
                Vectors.allRows(rows.length),
                clusters.length == 0
                        ? clusters
                        : Arrays.stream(rows).map(row -> clusters[row]).toArray());
        Moments first = moments(sides.left());
        Moments second = moments(sides.right());
        double variance = (first.squares() + second.squares())
                / (first.weight() + second.weight())
                * rows.length
                / (rows.length - 2);
        double pooled = Math.sqrt(variance * (1 / first.effectiveRows() + 1 / second.effectiveRows()));
        double difference = robust.effect();
        return Math.signum(difference)
                * Math.min(
                        StudentT.toNormal(
                                difference / Math.max(resolution, robust.standardError()), robust.degreesOfFreedom()),
                        StudentT.toNormal(difference / Math.max(resolution, pooled), rows.length - 2));
    }

    /**
     * Weighted summaries of some rows.
     *
     * @param squares about the mean
     * @param effectiveRows Kish's
     */
    record Moments(double weight, double mean, double squares, double effectiveRows) {}

    Moments moments(int[] rows) {
        double origin = rows.length == 0 ? 0 : values[rows[0]];
        double weight = 0;
        double weightSquares = 0;
        double sum = 0;
        double squares = 0;
        for (int row : rows) {
            double deviation = values[row] - origin;
            weight += weights[row];
            weightSquares += weights[row] * weights[row];
            sum += weights[row] * deviation;
            squares += weights[row] * deviation * deviation;
        }
        return new Moments(
                weight,
                origin + sum / weight,
                Math.max(0, squares - sum * sum / weight),
                weight * weight / weightSquares);
    }

    /** The sum of squares that separating the sides explains, with the sign of the left mean less the right. */
    double signedGain(Sides sides) {
        Moments left = moments(sides.left());
        Moments right = moments(sides.right());
        double difference = left.mean() - right.mean();
        return difference * Math.abs(difference) * left.weight() * right.weight() / (left.weight() + right.weight());
    }

    /** The sum of squares that is worth one unit of log-likelihood, given what a fit leaves unexplained in some rows. */
    double perLogLikelihood(double unexplained, Moments rows) {
        return 2 * Math.max(unexplained, resolution * resolution * rows.weight()) / rows.effectiveRows();
    }

    private static double resolution(double[] outcome, double[] values) {
        double largest = DoubleStream.concat(Arrays.stream(outcome), Arrays.stream(values))
                .map(Math::abs)
                .max()
                .orElse(0);
        return Math.max(1e-150, 1e-12 * largest);
    }
}
