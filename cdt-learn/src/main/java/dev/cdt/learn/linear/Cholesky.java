package dev.cdt.learn.linear;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The lower triangle L for which L Lᵀ is a given positive definite matrix. Immutable. */
public final class Cholesky {
    private final double[][] lower;

    private Cholesky(double[][] lower) {
        this.lower = lower;
    }

    /** Factors a symmetric matrix with a positive number added to its diagonal. Only its lower triangle is read. */
    public static Cholesky of(double[][] matrix, double added, Workers workers) {
        double[][] lower = new double[matrix.length][];
        for (int i = 0; i < matrix.length; i++) {
            workers.checkCancelled();
            double[] row = Arrays.copyOf(matrix[i], i + 1);
            substitute(lower, row, i);
            row[i] = Math.sqrt(added + Math.max(0, row[i] - Vectors.dot(row, row, 0, i)));
            lower[i] = row;
        }
        return new Cholesky(lower);
    }

    /** Of the matrix. */
    public double logDeterminant() {
        return 2
                * IntStream.range(0, lower.length)
                        .mapToDouble(i -> StrictMath.log(lower[i][i]))
                        .sum();
    }

    /** The quadratic form of a vector in the matrix's inverse. */
    public double inverseForm(double[] vector) {
        double[] half = vector.clone();
        substitute(lower, half, half.length);
        return Vectors.dot(half, half, 0, half.length);
    }

    /** The matrix's inverse times a vector. */
    public double[] solve(double[] vector) {
        double[] solution = vector.clone();
        substitute(lower, solution, solution.length);
        for (int i = solution.length - 1; i >= 0; i--) {
            solution[i] /= lower[i][i];
            Vectors.addMultiple(solution, -solution[i], lower[i], 0, i);
        }
        return solution;
    }

    /** Multiplies the first entries of a vector by L⁻¹, in place. */
    private static void substitute(double[][] lower, double[] vector, int count) {
        for (int i = 0; i < count; i++) {
            vector[i] = (vector[i] - Vectors.dot(lower[i], vector, 0, i)) / lower[i][i];
        }
    }
}
