package dev.cdt.sim.baseline;

import dev.cdt.api.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** Ordinary least squares with an intercept. As in R's lm, a column that earlier ones explain is left out. */
public final class LeastSquares {
    private static final double COLLINEAR = 1e-7;

    private final double[] coefficients;
    private final double[] variances;
    private final int freedom;

    /** By modified Gram-Schmidt, which meets the collinear columns in order. */
    public LeastSquares(double[][] columns, double[] target) {
        List<RealVector> basis = new ArrayList<>();
        List<Integer> kept = new ArrayList<>();
        RealMatrix triangle = new Array2DRowRealMatrix(columns.length + 1, columns.length + 1);
        for (int j = 0; j <= columns.length; j++) {
            RealVector rest = j == 0 ? new ArrayRealVector(target.length, 1) : new ArrayRealVector(columns[j - 1]);
            double length = rest.getNorm();
            double[] along = removeProjections(rest, basis);
            along[basis.size()] = rest.getNorm();
            if (rest.getNorm() > COLLINEAR * length) {
                for (int i = 0; i < along.length; i++) {
                    triangle.setEntry(i, basis.size(), along[i]);
                }
                basis.add(rest.unitVector());
                kept.add(j);
            }
        }
        int rank = basis.size();
        RealVector residuals = new ArrayRealVector(target);
        RealMatrix inverse = MatrixUtils.inverse(triangle.getSubMatrix(0, rank - 1, 0, rank - 1));
        double[] solved = inverse.operate(Arrays.copyOf(removeProjections(residuals, basis), rank));
        freedom = target.length - rank;
        coefficients = new double[columns.length + 1];
        variances = new double[columns.length + 1];
        for (int i = 0; i < rank; i++) {
            coefficients[kept.get(i)] = solved[i];
            variances[kept.get(i)] = Math.pow(inverse.getRowVector(i).getNorm() * residuals.getNorm(), 2) / freedom;
        }
    }

    public double intercept() {
        return coefficients[0];
    }

    /** One for each column; 0 for one that was left out. */
    public double[] slopes() {
        return Arrays.copyOfRange(coefficients, 1, coefficients.length);
    }

    /** The classical two-sided p-value of a column's slope; 1 for one that was left out. */
    double p(int column) {
        if (freedom < 1) {
            throw new InputException("Least squares has as many terms as rows, so it has no p-values. Use lasso.");
        }
        double t = coefficients[column + 1] / Math.sqrt(variances[column + 1]);
        return Double.isNaN(t) ? 1 : 2 * new TDistribution(freedom).cumulativeProbability(-Math.abs(t));
    }

    /** In place. Returns what lay along each basis vector, with one slot to spare. */
    private static double[] removeProjections(RealVector vector, List<RealVector> basis) {
        double[] along = new double[basis.size() + 1];
        for (int i = 0; i < basis.size(); i++) {
            along[i] = vector.dotProduct(basis.get(i));
            vector.combineToSelf(1, -along[i], basis.get(i));
        }
        return along;
    }
}
