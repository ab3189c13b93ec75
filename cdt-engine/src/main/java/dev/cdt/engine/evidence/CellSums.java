package dev.cdt.engine.evidence;

import dev.cdt.api.sums.Welch;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Some rows summed by cell and arm, from which any shape's standard error follows without another look at them. */
final class CellSums {
    /** With so many rows of each arm behind a shape, and no outliers for them to lack, its robust variance needs no floor. */
    private static final double MANY_ROWS = 40;

    private static final int SUMS = 8;

    final double[] counts;

    /** Of the rows' weights, and of their terms' pooled variances. */
    final double[] mass;

    final double[] pooled;

    /** By arm and cell: of weights, terms, pooled variances, squares and their products. */
    private final double[][] weights;

    final double[][] terms;
    private final double[][] variances;
    private final double[][] weightSquares;
    private final double[][] termSquares;
    private final double[][] products;

    /** By arm, the squared weight of a row, if each counts by its own. */
    private final double[] typicalSquare = new double[2];

    private final boolean lacksOutliers;

    CellSums(IntUnaryOperator cellOf, int cells, Residuals residuals, int[] rows) {
        lacksOutliers = residuals.lacksOutliers;
        double[] sums = sideBySide(cellOf, cells, residuals, rows);
        IntFunction<double[][]> byArm = place -> new double[][] {
            Vectors.of(cells, cell -> sums[2 * cell * SUMS + place]),
            Vectors.of(cells, cell -> sums[(2 * cell + 1) * SUMS + place])
        };
        counts = Vectors.plus(byArm.apply(0)[0], byArm.apply(0)[1]);
        variances = byArm.apply(1);
        weights = byArm.apply(2);
        terms = byArm.apply(3);
        weightSquares = byArm.apply(4);
        termSquares = byArm.apply(5);
        products = byArm.apply(6);
        double[][] fourths = byArm.apply(7);
        Arrays.setAll(
                typicalSquare, arm -> Vectors.sum(fourths[arm], 0, cells) / Vectors.sum(weightSquares[arm], 0, cells));
        mass = Vectors.plus(weights[0], weights[1]);
        pooled = Vectors.plus(variances[0], variances[1]);
    }

    /** The sums of one cell and arm share a line of the cache, since every pair of covariates takes this pass. */
    private static double[] sideBySide(IntUnaryOperator cellOf, int cells, Residuals residuals, int[] rows) {
        double[] sums = new double[2 * cells * SUMS];
        int[] arms = residuals.rows().arms();
        double[] given = residuals.rows().weights();
        if (residuals.alike.length > 0) {
            return ofAlikeRows(cellOf, sums, residuals, rows);
        }
        for (int row : rows) {
            int at = (2 * cellOf.applyAsInt(row) + arms[row]) * SUMS;
            double weight = given[row];
            double term = residuals.terms[row];
            sums[at]++;
            sums[at + 1] += residuals.variances[row];
            sums[at + 2] += weight;
            sums[at + 3] += term;
            sums[at + 4] += weight * weight;
            sums[at + 5] += term * term;
            sums[at + 6] += weight * term;
            sums[at + 7] += weight * weight * weight * weight;
        }
        return sums;
    }

    /** Where an arm's rows all have one weight and one variance, as in a plain trial, three sums give the other five. */
    private static double[] ofAlikeRows(IntUnaryOperator cellOf, double[] sums, Residuals residuals, int[] rows) {
        int[] arms = residuals.rows().arms();
        for (int row : rows) {
            int at = (2 * cellOf.applyAsInt(row) + arms[row]) * SUMS;
            double term = residuals.terms[row];
            sums[at]++;
            sums[at + 3] += term;
            sums[at + 5] += term * term;
        }
        for (int at = 0; at < sums.length; at += SUMS) {
            int typical = residuals.alike[at / SUMS % 2];
            double weight = residuals.rows().weights()[typical];
            sums[at + 1] = sums[at] * residuals.variances[typical];
            sums[at + 2] = sums[at] * weight;
            sums[at + 4] = sums[at + 2] * weight;
            sums[at + 6] = sums[at + 3] * weight;
            sums[at + 7] = sums[at + 4] * weight * weight;
        }
        return sums;
    }

    /** How many rows of equal say a shape's sum is worth: about the smaller side's, for a step. 0 if it is flat. */
    double support(double[] shape) {
        double[] centred = centred(shape, counts);
        double squares = moment(centred, 2, counts);
        return squares > 1e-20 * moment(shape, 2, counts) ? squares * squares / moment(centred, 4, counts) : 0;
    }

    /**
     * By arm and cell, what turns the terms into the difference between the arms' slopes on a shape. A covariate's own
     * effect on the outcome then cancels, however the arms differ in it by chance. All 0 if an arm has no slope.
     */
    double[][] slopes(Shape of) {
        double[] shape = of.values();
        double[][] centred = Arrays.stream(weights)
                .map(arm -> centred(of.beyondMargins(arm).values(), arm))
                .toArray(double[][]::new);
        double[] squares = Vectors.of(2, arm -> moment(centred[arm], 2, weights[arm]));
        boolean both = Math.min(squares[0], squares[1]) > 0.005 * moment(centred(shape, mass), 2, mass);
        return IntStream.range(0, 2)
                .mapToObj(arm -> Vectors.of(shape.length, cell -> both ? centred[arm][cell] / squares[arm] : 0))
                .toArray(double[][]::new);
    }

    /** That difference's variance, if all of an arm's rows are independent and equally noisy. */
    double pooled(double[][] slopes) {
        return moment(slopes[0], 2, variances[0]) + moment(slopes[1], 2, variances[1]);
    }

    /**
     * Its variance for independent rows: the larger of the pooled one and the robust one about each arm's slope. Only
     * what the robust one adds rests on few rows, and that part is widened as for a t test. Where the robust one can be trusted it stands alone, all widened.
     */
    double variance(double[][] slopes) {
        double sum = 0;
        double[] parts = new double[2];
        double[] degrees = new double[2];
        for (int arm = 0; arm < 2; arm++) {
            double[] shape = slopes[arm];
            double own = Vectors.dot(shape, terms[arm]);
            double squares = moment(shape, 2, weightSquares[arm]);
            double fourths = moment(shape, 4, weightSquares[arm]);
            double units = fourths > 0 ? squares * squares / fourths / typicalSquare[arm] : 0;
            // An arm with next to no rows here cannot be fitted, and keeps all its signal as noise.
            double slope = units > 3 ? own / moment(shape, 2, weights[arm]) : 0;
            double left = moment(shape, 2, termSquares[arm])
                    - 2 * slope * moment(shape, 3, products[arm])
                    + slope * slope * fourths;
            parts[arm] = Math.max(0, left) * (units > 3 ? units / (units - 1) : 1);
            degrees[arm] = Math.max(2, units - 1);
            sum += own;
        }
        double floor = pooled(slopes);
        double robust = parts[0] + parts[1];
        boolean trusted = lacksOutliers && Math.min(degrees[0], degrees[1]) >= MANY_ROWS;
        if (!(robust > (trusted ? 0 : floor)) || sum == 0) {
            return floor;
        }
        double deviate = StudentT.toNormal(
                sum / Math.sqrt(robust), Welch.degrees(parts, degrees) / (trusted ? 1 : 1 - floor / robust));
        return sum * sum / (deviate * deviate);
    }

    /** Quickly and roughly, the most that a shape's deviate can be, by a multiple of its pooled variance. */
    double roughDeviate(double[] shape, double pooling) {
        double[] centred = centred(shape, mass);
        return Math.abs(Vectors.dot(centred, terms[0]) + Vectors.dot(centred, terms[1]))
                / Math.sqrt(pooling * moment(centred, 2, pooled));
    }

    static double[] centred(double[] shape, double[] weights) {
        double mean = Vectors.mean(shape, weights);
        return Vectors.of(shape.length, cell -> shape[cell] - mean);
    }

    /** The weighted sum of a power, from the second to the fourth. */
    static double moment(double[] values, int exponent, double[] weights) {
        double sum = 0;
        for (int cell = 0; cell < values.length; cell++) {
            double value = values[cell];
            sum += weights[cell] * value * value * (exponent == 2 ? 1 : exponent == 3 ? value : value * value);
        }
        return sum;
    }
}
