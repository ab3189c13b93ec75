package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;

/** The Gaussian kernel exp(-sum of r_j (x_j - c_j)² / 2) about some inducing points c. Each r is 1 / length². */
final class Kernel implements Serializable {
    private static final long serialVersionUID = 1;
    private static final double JITTER = 1e-5;
    private static final int STEPS = 64;
    private static final int FARTHEST = 32;
    private static final double[] DECAY = Vectors.of(STEPS * FARTHEST, i -> StrictMath.exp(-(double) i / STEPS));

    private final double[][] points;
    private final double[] relevances;

    /** Takes one array for each point. */
    Kernel(double[][] points, double[] relevances) {
        this.points = points;
        this.relevances = relevances;
    }

    int size() {
        return points.length;
    }

    /** For each inducing point, its kernel with each row, times that row's factor. */
    double[][] at(double[][] rows, double[] factors, Workers workers) {
        double[][] stretched = new double[points.length][];
        for (int k = 0; k < points.length; k++) {
            stretched[k] = Vectors.product(points[k], relevances);
        }
        double[] norms = new double[rows.length];
        for (int row = 0; row < rows.length; row++) {
            norms[row] = halfNorm(rows[row]);
        }
        double[][] values = Matrices.products(stretched, rows, workers);
        for (int k = 0; k < points.length; k++) {
            double norm = halfNorm(points[k]);
            double[] own = values[k];
            for (int row = 0; row < own.length; row++) {
                own[row] = factors[row] * decay(norm + norms[row] - own[row]);
            }
        }
        return values;
    }

    /** The kernel among the inducing points, kept positive definite where they coincide. */
    double[][] amongPoints(Workers workers) {
        double[][] values = at(points, Vectors.ones(points.length), workers);
        for (int k = 0; k < points.length; k++) {
            values[k][k] += JITTER;
        }
        return values;
    }

    /**
     * A function's derivative by each log relevance.
     *
     * @param slopes its derivative by the logarithm of each value of {@link #at}
     * @param columns the rows at which those were taken, one array a column
     */
    double[] gradient(double[][] slopes, double[][] columns, Workers workers) {
        double[][] crossed = Matrices.products(slopes, columns, workers);
        double[] byRow = new double[slopes[0].length];
        double[] gradient = new double[relevances.length];
        for (int k = 0; k < points.length; k++) {
            Vectors.addMultiple(byRow, 1, slopes[k], 0, byRow.length);
            double total = Vectors.sum(slopes[k], 0, byRow.length);
            for (int j = 0; j < gradient.length; j++) {
                gradient[j] += points[k][j] * (total * points[k][j] - 2 * crossed[k][j]);
            }
        }
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] += Vectors.dot(Vectors.product(byRow, columns[j]), columns[j], 0, byRow.length);
            gradient[j] *= -relevances[j] / 2;
        }
        return gradient;
    }

    /** The same, for the values of {@link #amongPoints}. */
    double[] gradientAmongPoints(double[][] slopes, Workers workers) {
        return gradient(slopes, Matrices.transpose(points, relevances.length), workers);
    }

    private double halfNorm(double[] x) {
        double sum = 0;
        for (int j = 0; j < x.length; j++) {
            sum += relevances[j] * x[j] * x[j];
        }
        return sum / 2;
    }

    /** Gives exp(-t) to 13 digits. Math.exp need not repeat across machines, and StrictMath's is slow. */
    private static double decay(double t) {
        if (t >= FARTHEST) {
            return 0;
        }
        int step = (int) (t * STEPS);
        double d = step * (1.0 / STEPS) - t;
        return DECAY[step] * (1 + d * (1 + d * (0.5 + d * (1.0 / 6 + d * (1.0 / 24 + d * (1.0 / 120))))));
    }
}
