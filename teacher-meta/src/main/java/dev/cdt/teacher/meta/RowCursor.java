package dev.cdt.teacher.meta;

import smile.base.cart.Node;
import smile.base.cart.RegressionNode;
import smile.data.Tuple;
import smile.data.type.StructType;

/** Shows Smile's trees one row of some columns at a time, without copying it. For one thread. */
final class RowCursor implements Tuple {
    private static final long serialVersionUID = 1;

    private final double[][] columns;
    private int row;

    RowCursor(double[][] columns) {
        this.columns = columns;
    }

    /** Adds a multiple of a tree's prediction to each row's sum. */
    void addPredictions(Node tree, double factor, double[] sums) {
        for (row = 0; row < sums.length; row++) {
            sums[row] += factor * ((RegressionNode) tree.predict(this)).output();
        }
    }

    @Override
    public double getDouble(int column) {
        return columns[column][row];
    }

    @Override
    public Object get(int column) {
        return getDouble(column);
    }

    @Override
    public StructType schema() {
        throw new UnsupportedOperationException("Trees read columns by position.");
    }
}
