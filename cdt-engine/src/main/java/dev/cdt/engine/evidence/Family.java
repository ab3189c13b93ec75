package dev.cdt.engine.evidence;

import dev.cdt.engine.estimand.Normal;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The tests of one covariate's shapes, or one pair's, in some rows. A shape's deviate is the difference between the
 * arms' slopes on it, over the larger of two standard errors. The robust one is fooled by a few rows that happen to lack
 * outliers, and the pooled one by a few that have one; skewed outcomes seldom fool both.
 */
final class Family {
    /** A shape that rests on fewer rows is not tried. */
    private static final double FEWEST_ROWS = 8;

    /** A pair has a hundred shapes. One with a smaller deviate could add nothing, and is dropped with its share unspent. */
    private static final double NOTABLE = 2;

    private final byte[] first;
    private final byte @Nullable [] second;
    private final int[] rows;
    private final int[] arms;
    private final int cellCount;
    private final boolean tests;

    private final List<Shape> usable;

    /** The sums of the rows' own terms, by arm and cell. */
    private final double[][] observed;

    /** For each usable shape, by arm and cell, what turns the terms into its deviate. */
    private final List<double[][]> scaled = new ArrayList<>();

    private final double[] weights;

    /** For categories, each one's share of the rows that are in other categories. Empty with fewer than four. */
    private final double[] others;

    /**
     * Prepares the tests.
     *
     * @param rows with each cluster's next to each other
     * @param pooling with clusters, multiplies the pooled variance
     */
    Family(
            byte[] first,
            byte @Nullable [] second,
            List<Shape> shapes,
            Residuals residuals,
            int[] rows,
            double pooling) {
        this.first = first;
        this.second = second;
        this.rows = rows;
        this.arms = residuals.rows().arms();
        cellCount =
                shapes.isEmpty() ? Factor.GROUPS * Factor.GROUPS : shapes.get(0).values().length;
        CellSums sums = new CellSums(this::cell, cellCount, residuals, rows);
        observed = sums.terms;
        usable = shapes.stream()
                .map(shape -> shape.beyondMargins(sums.mass))
                .filter(shape ->
                        shape.weight() > 0 && (second == null || sums.roughDeviate(shape.values(), pooling) > NOTABLE))
                .filter(shape -> sums.support(shape.values()) >= FEWEST_ROWS)
                .toList();
        tests = second == null ? !usable.isEmpty() : !shapes.isEmpty();
        for (Shape each : usable) {
            double[][] slopes = sums.slopes(each);
            double error = Math.sqrt(
                    residuals.rows().isClustered()
                            ? Math.max(
                                    new ClusterVariance(residuals, rows, row -> slopes[arms[row]][cell(row)])
                                            .of(sums.pooled(slopes)),
                                    pooling * sums.pooled(slopes))
                            : sums.variance(slopes));
            Arrays.stream(slopes).forEach(arm -> Arrays.setAll(arm, cell -> error > 0 ? arm[cell] / error : 0));
            scaled.add(slopes);
        }
        boolean together = usable.size() >= 4 && usable.get(0).kind() == Shape.Kind.CATEGORY;
        double total =
                second != null ? 1 : usable.stream().mapToDouble(Shape::weight).sum() * (together ? 2 : 1);
        weights = Vectors.of(usable.size(), k -> usable.get(k).weight() / total);
        others = Vectors.of(
                together ? usable.size() : 0,
                k -> 1 - Vectors.mean(usable.get(k).values(), sums.pooled));
    }

    /** Whether there is nothing to test, whatever the outcomes. */
    boolean isEmpty() {
        return !tests;
    }

    /** Each shape's deviate. They are linear in the terms. */
    double[] deviates(double[] terms) {
        double[][] sums = new double[2][cellCount];
        for (int i = 0; !scaled.isEmpty() && i < rows.length; i++) {
            sums[arms[rows[i]]][cell(rows[i])] += terms[rows[i]];
        }
        return deviatesOf(sums);
    }

    /** Those of the rows' own terms, which take no further pass. */
    double[] observed() {
        return deviatesOf(observed);
    }

    private double[] deviatesOf(double[][] sums) {
        return Vectors.of(
                scaled.size(), k -> Vectors.dot(scaled.get(k)[0], sums[0]) + Vectors.dot(scaled.get(k)[1], sums[1]));
    }

    /**
     * The logarithm of the shapes' weighted harmonic mean p-value (Wilson 2019). Where it is small it is a p-value itself,
     * however alike the shapes are, so that trying a step beside a trend costs less than Bonferroni's would.
     *
     * @param claim what the shapes must be evidence of
     */
    double logP(double[] deviates, Shape.Kind claim) {
        double together = others.length == 0 ? 0 : together(deviates);
        int strongest = strongest(deviates, claim);
        double largest = Math.max(together, strongest < 0 ? 0 : Math.abs(deviates[strongest]));
        double sum = others.length == 0 ? 0 : inverseTail(together, largest) / 2;
        for (int k = 0; k < deviates.length; k++) {
            sum += !usable.get(k).kind().serves(claim)
                    ? 0
                    : weights[k] * inverseTail(Math.abs(deviates[k]), largest) / 2;
        }
        return Normal.logDensity(largest) - StrictMath.log(sum);
    }

    /** The normal density at the largest deviate, over the chance of exceeding this one. */
    private static double inverseTail(double deviate, double largest) {
        return StrictMath.exp((deviate - largest) * (deviate + largest) / 2) * Normal.roughHazard(deviate);
    }

    private int strongest(double[] deviates, Shape.Kind claim) {
        int strongest = -1;
        for (int k = 0; k < deviates.length; k++) {
            boolean stronger = strongest < 0 || Math.abs(deviates[k]) > Math.abs(deviates[strongest]);
            strongest = stronger && usable.get(k).kind().serves(claim) ? k : strongest;
        }
        return strongest;
    }

    /** For a pair, each row's value in the part that the covariate in question has in its strongest shape. */
    double[] part(double[] deviates, Shape.Kind claim) {
        byte[] groups = claim == Shape.Kind.FIRST ? first : Objects.requireNonNull(second);
        double[] part = usable.get(strongest(deviates, claim)).parts()[claim == Shape.Kind.FIRST ? 0 : 1];
        return Vectors.of(groups.length, row -> part[groups[row]]);
    }

    /** The categories' chi-square as a one-sided normal deviate, by Wilson and Hilferty's cube root. */
    private double together(double[] deviates) {
        double degrees = Arrays.stream(others).sum();
        double spread = 2 / (9 * degrees);
        return Math.max(
                0, (StrictMath.cbrt(CellSums.moment(deviates, 2, others) / degrees) - 1 + spread) / Math.sqrt(spread));
    }

    private int cell(int row) {
        return second == null ? first[row] : first[row] * Factor.GROUPS + second[row];
    }
}
