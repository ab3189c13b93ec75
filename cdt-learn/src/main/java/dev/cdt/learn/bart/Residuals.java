package dev.cdt.learn.bart;

/**
 * What an ensemble has yet to explain in each row, with that row's precision. A shift common to all rows is kept apart
 * and totals are kept up to date, so that a tree's largest leaf, which holds most rows, is never visited.
 */
final class Residuals {
    private final double[] values;
    private final double[] precisions;
    private double shift;
    private double totalPrecision;
    private double totalSum;

    Residuals(int rowCount) {
        values = new double[rowCount];
        precisions = new double[rowCount];
    }

    /** Starts afresh for a term that enters each row's mean multiplied by a coefficient. */
    void load(double[] errors, double[] coefficients, double[] noisePrecisions) {
        shift = 0;
        totalPrecision = 0;
        totalSum = 0;
        for (int row = 0; row < values.length; row++) {
            values[row] = errors[row] / coefficients[row];
            precisions[row] = noisePrecisions[row] * coefficients[row] * coefficients[row];
            totalPrecision += precisions[row];
            totalSum += precisions[row] * values[row];
        }
    }

    double get(int row) {
        return values[row] + shift;
    }

    /** Takes a tree out of the fit, and measures its leaves. */
    void withdraw(Tree tree) {
        Node largest = tree.largestLeaf();
        shiftAll(largest.value);
        double otherPrecision = 0;
        double otherSum = 0;
        for (int i = 0; i < tree.leafCount(); i++) {
            Node leaf = tree.leaf(i);
            if (leaf != largest) {
                shiftAndMeasure(leaf, leaf.value - largest.value);
                otherPrecision += leaf.precision;
                otherSum += leaf.sum;
            }
        }
        largest.precision = totalPrecision - otherPrecision;
        largest.sum = totalSum - otherSum;
    }

    /** Puts a tree with measured leaves back into the fit. */
    void restore(Tree tree) {
        Node largest = tree.largestLeaf();
        shiftAll(-largest.value);
        for (int i = 0; i < tree.leafCount(); i++) {
            Node leaf = tree.leaf(i);
            if (leaf != largest) {
                shift(leaf, largest.value - leaf.value);
            }
        }
    }

    /** Measures two nodes that share out the rows of a measured one. */
    void measure(Node whole, Node below, Node above) {
        Node smaller = below.count < above.count ? below : above;
        Node larger = smaller == below ? above : below;
        shiftAndMeasure(smaller, 0);
        larger.precision = whole.precision - smaller.precision;
        larger.sum = whole.sum - smaller.sum;
    }

    private void shiftAll(double amount) {
        shift += amount;
        totalSum += amount * totalPrecision;
    }

    private void shift(Node node, double amount) {
        long[] rows = node.rows;
        for (int word = 0; word < rows.length; word++) {
            for (long bits = rows[word]; bits != 0; bits &= bits - 1) {
                values[word * Long.SIZE + Long.numberOfTrailingZeros(bits)] += amount;
            }
        }
        totalSum += amount * node.precision;
    }

    private void shiftAndMeasure(Node node, double amount) {
        long[] rows = node.rows;
        double precision = 0;
        double sum = 0;
        for (int word = 0; word < rows.length; word++) {
            for (long bits = rows[word]; bits != 0; bits &= bits - 1) {
                int row = word * Long.SIZE + Long.numberOfTrailingZeros(bits);
                double value = values[row] + amount;
                values[row] = value;
                precision += precisions[row];
                sum += precisions[row] * value;
            }
        }
        node.precision = precision;
        node.sum = sum + shift * precision;
        totalSum += amount * precision;
    }
}
