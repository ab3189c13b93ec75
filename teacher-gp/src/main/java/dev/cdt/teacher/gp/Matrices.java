package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/** Dense linear algebra on arrays of vectors. Every sum has a fixed order, so results repeat at any thread count. */
final class Matrices {
    private static final int TILE = 3;

    private Matrices() {}

    /** The inner product of each vector of a with each of b. */
    static double[][] products(double[][] a, double[][] b, Workers workers) {
        double[][] products = new double[a.length][b.length];
        for (int i = 0; i < a.length; i += TILE) {
            workers.checkCancelled();
            for (int j = 0; j < b.length; j += TILE) {
                tile(a, b, i, j, 0, products);
            }
        }
        return products;
    }

    /** The inner products of some vectors with each other. */
    static double[][] gram(double[][] vectors, Workers workers) {
        return gram(vectors, new double[0][], workers);
    }

    /** The same, where those among the first few vectors are known. */
    static double[][] gram(double[][] vectors, double[][] known, Workers workers) {
        return symmetric(vectors, known, false, workers);
    }

    /** The inverse of a positive definite matrix, by its Cholesky factor L. */
    static double[][] inverse(double[][] matrix, Workers workers) {
        int size = matrix.length;
        double[][] lower = new double[size][size];
        double[][] columnsOfInverse = new double[size][size];
        for (int i = 0; i < size; i++) {
            workers.checkCancelled();
            double[] row = lower[i];
            for (int j = 0; j < i; j++) {
                row[j] = (matrix[i][j] - Vectors.dot(row, lower[j], 0, j)) / lower[j][j];
            }
            // The slight ridge outweighs rounding where columns repeat.
            row[i] = Math.sqrt(Math.max(0, matrix[i][i] - Vectors.dot(row, row, 0, i)) + 1e-10 * matrix[i][i]);
            columnsOfInverse[i][i] = 1 / row[i];
            for (int j = 0; j < i; j++) {
                columnsOfInverse[j][i] = -Vectors.dot(row, columnsOfInverse[j], j, i) / row[i];
            }
        }
        return symmetric(columnsOfInverse, new double[0][], true, workers);
    }

    static double[] times(double[][] rows, double[] vector) {
        double[] product = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            product[i] = Vectors.dot(rows[i], vector, 0, vector.length);
        }
        return product;
    }

    /** The transpose of some vectors, perhaps none, of this length. */
    static double[][] transpose(double[][] vectors, int length) {
        double[][] transposed = new double[length][vectors.length];
        for (int i = 0; i < length; i++) {
            double[] row = transposed[i];
            for (int j = 0; j < row.length; j++) {
                row[j] = vectors[j][i];
            }
        }
        return transposed;
    }

    static double[][] concat(double[][] first, double[][] second) {
        double[][] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    /** Adds a multiple of a matrix to another. */
    static void add(double[][] sum, double factor, double[][] matrix) {
        for (int i = 0; i < sum.length; i++) {
            Vectors.addMultiple(sum[i], factor, matrix[i], 0, sum[i].length);
        }
    }

    /** In a triangular matrix, vector i starts with i zeros. */
    private static double[][] symmetric(double[][] vectors, double[][] known, boolean triangular, Workers workers) {
        int size = vectors.length;
        double[][] gram = new double[size][size];
        for (int i = 0; i < known.length; i++) {
            System.arraycopy(known[i], 0, gram[i], 0, known.length);
        }
        for (int i = known.length; i < size; i += TILE) {
            workers.checkCancelled();
            for (int j = 0; j < Math.min(size, i + TILE); j += TILE) {
                tile(vectors, vectors, i, j, triangular ? i : 0, gram);
            }
        }
        for (int i = known.length; i < size; i++) {
            for (int j = 0; j < i; j++) {
                gram[j][i] = gram[i][j];
            }
        }
        return gram;
    }

    /**
     * Nine inner products for six loads, which is quick even where Java does not vectorize. At an edge, the last
     * vector stands in for those beyond it.
     */
    private static void tile(double[][] a, double[][] b, int i, int j, int from, double[][] products) {
        int i1 = Math.min(i + 1, a.length - 1);
        int i2 = Math.min(i + 2, a.length - 1);
        int j1 = Math.min(j + 1, b.length - 1);
        int j2 = Math.min(j + 2, b.length - 1);
        double[] a0 = a[i];
        double[] a1 = a[i1];
        double[] a2 = a[i2];
        double[] b0 = b[j];
        double[] b1 = b[j1];
        double[] b2 = b[j2];
        double s00 = 0;
        double s01 = 0;
        double s02 = 0;
        double s10 = 0;
        double s11 = 0;
        double s12 = 0;
        double s20 = 0;
        double s21 = 0;
        double s22 = 0;
        for (int k = from; k < a0.length; k++) {
            double y0 = b0[k];
            double y1 = b1[k];
            double y2 = b2[k];
            double x = a0[k];
            s00 += x * y0;
            s01 += x * y1;
            s02 += x * y2;
            x = a1[k];
            s10 += x * y0;
            s11 += x * y1;
            s12 += x * y2;
            x = a2[k];
            s20 += x * y0;
            s21 += x * y1;
            s22 += x * y2;
        }
        products[i][j] = s00;
        products[i][j1] = s01;
        products[i][j2] = s02;
        products[i1][j] = s10;
        products[i1][j1] = s11;
        products[i1][j2] = s12;
        products[i2][j] = s20;
        products[i2][j1] = s21;
        products[i2][j2] = s22;
    }
}
