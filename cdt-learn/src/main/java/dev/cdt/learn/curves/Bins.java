package dev.cdt.learn.curves;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rank.Midpoint;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** A column cut at its quantiles, with the shapes it offers. On bins, scoring all of them takes one pass over the rows. */
final class Bins {
    private static final int FINE = 32;
    private static final int COARSE = 8;
    private static final double LEAST_NOVELTY = 1e-6;

    /** Each row's bin. */
    final int[] ofRow;

    /** The share of the rows in each bin. */
    final double[] shares;

    /** The line comes first. Empty for a constant column. */
    final List<Shape> shapes = new ArrayList<>();

    /** For each shape, its value in each bin, with mean 0 and variance 1 over the rows. */
    final List<double[]> heights = new ArrayList<>();

    private final int column;
    private final int[] order;
    private final double[] sorted;
    private final double[] means;

    private Bins(int column, int[] order, double[] sorted, int most) {
        double[] edges = edges(sorted, most);
        this.column = column;
        this.sorted = sorted;
        this.ofRow = new int[order.length];
        this.order = order;
        this.shares = new double[edges.length + 1];
        this.means = new double[shares.length];
        for (int i = 0, bin = 0; i < order.length; i++) {
            while (bin < edges.length && sorted[i] >= edges[bin]) {
                bin++;
            }
            ofRow[order[i]] = bin;
            shares[bin] += 1.0 / order.length;
            means[bin] += sorted[i] / order.length;
        }
        Arrays.setAll(means, bin -> shares[bin] > 0 ? means[bin] / shares[bin] : 0);
        double range = quantile(1) - quantile(0);
        offer(Shape.Kind.LINE, quantile(0.5), range);
        if (canBend()) {
            offer(Shape.Kind.SQUARE, quantile(0.5), range);
            for (double edge : edges) {
                offer(Shape.Kind.STEP, edge, range);
            }
        }
    }

    /** The few bins and shapes that are used in products. */
    static Bins coarse(Table table, int column) {
        Column values = table.columns().get(column);
        int[] order = new RankedColumn(values).order;
        return new Bins(column, order, Vectors.select(values.toArray(), order), COARSE);
    }

    /** The same column, with the bins and shapes for a curve of its own. */
    Bins fine() {
        Bins bins = new Bins(column, order, sorted, FINE);
        for (int tenth = 1; bins.canBend() && tenth < 10; tenth++) {
            double knot = quantile(tenth / 10.0);
            // The span of a fifth of the rows about the knot, so that shapes are narrow where rows are dense.
            double width = quantile(0.2 + 0.08 * tenth) - quantile(0.08 * tenth);
            bins.offer(Shape.Kind.HINGE, knot, width);
            bins.offer(Shape.Kind.RISE, knot, width);
            bins.offer(Shape.Kind.BUMP, knot, width);
            bins.offer(Shape.Kind.BUMP, knot, 2 * width);
        }
        return bins;
    }

    int column() {
        return column;
    }

    /** The sum of some values in each bin. */
    double[] sums(double[] values) {
        double[] sums = new double[shares.length];
        for (int row = 0; row < values.length; row++) {
            sums[ofRow[row]] += values[row];
        }
        return sums;
    }

    /** What an orthonormal basis leaves of a shape, scaled to variance 1; zero if it leaves nothing. */
    double[] novelPart(int shape, List<double[]> basis) {
        double[] rest = heights.get(shape).clone();
        for (double[] known : basis) {
            double overlap = covariance(known, rest);
            Vectors.addMultiple(rest, -overlap, known, 0, rest.length);
        }
        normalise(rest, LEAST_NOVELTY);
        return rest;
    }

    /** The product of {@link #novelPart} with some sums, from the basis's own products with them, without forming it. */
    double novelProduct(int shape, List<double[]> basis, double[] basisProducts, double[] sums) {
        double[] height = heights.get(shape);
        double product = Vectors.dot(height, sums);
        double variance = 1;
        for (int k = 0; k < basisProducts.length; k++) {
            double overlap = covariance(basis.get(k), height);
            product -= overlap * basisProducts[k];
            variance -= overlap * overlap;
        }
        return variance > LEAST_NOVELTY ? product / Math.sqrt(variance) : 0;
    }

    private boolean canBend() {
        return shares.length > 2;
    }

    /** Thresholds on either side of the value at each quantile, if it is tied, and else just below it. */
    private static double[] edges(double[] sorted, int most) {
        DoubleStream.Builder edges = DoubleStream.builder();
        int start = 0;
        int previous = 0;
        for (int end = 1; end <= sorted.length; end++) {
            if (end < sorted.length && sorted[end] == sorted[start]) {
                continue;
            }
            if ((long) end * most / (sorted.length + 1) > (long) start * most / (sorted.length + 1)) {
                if (start > previous) {
                    edges.add(Midpoint.of(sorted[start - 1], sorted[start]));
                }
                previous = start;
                if (end - start > 1 && end < sorted.length) {
                    edges.add(Midpoint.of(sorted[end - 1], sorted[end]));
                    previous = end;
                }
            }
            start = end;
        }
        return edges.build().toArray();
    }

    private double quantile(double share) {
        return sorted[(int) (share * (sorted.length - 1))];
    }

    private void offer(Shape.Kind kind, double knot, double width) {
        Shape shape = new Shape(column, kind, quantile(0), quantile(1), knot, width, 0);
        double[] height = Vectors.of(means.length, bin -> shape.at(means[bin]));
        double mean = Vectors.dot(height, shares);
        for (int bin = 0; bin < height.length; bin++) {
            height[bin] -= mean;
        }
        if (width > 0 && normalise(height, 1e-18)) {
            shapes.add(shape.less(mean));
            heights.add(height);
        }
    }

    /** The mean product of two centred shapes over the rows. */
    private double covariance(double[] a, double[] b) {
        double sum = 0;
        for (int bin = 0; bin < shares.length; bin++) {
            sum += shares[bin] * a[bin] * b[bin];
        }
        return sum;
    }

    /** Scales a centred shape to variance 1; or, if it has no more than the least, to 0. Returns whether any is left. */
    private boolean normalise(double[] height, double leastVariance) {
        double variance = covariance(height, height);
        boolean varies = variance > leastVariance && Double.isFinite(variance);
        double scale = varies ? 1 / Math.sqrt(variance) : 0;
        for (int bin = 0; bin < height.length; bin++) {
            height[bin] *= scale;
        }
        return varies;
    }
}
