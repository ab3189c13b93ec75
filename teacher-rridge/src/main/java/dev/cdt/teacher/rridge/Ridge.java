package dev.cdt.teacher.rridge;

import dev.cdt.api.Workers;
import dev.cdt.learn.linear.Cholesky;
import dev.cdt.learn.rows.Vectors;

/** Weighted ridge regression on standardised columns, with a free intercept and the penalty of greatest marginal likelihood. */
final class Ridge {
    /** The variance of the fitted line over that of the noise is tried from this, times 1, 2, 4 and so on. */
    private static final double LEAST_SIGNAL = 1.0 / 1024;

    private static final int DOUBLINGS = 20;

    private final double[][] columns;
    private final double[] target;
    private final double[] weights;
    private final Workers workers;
    private final double intercept;
    private final Cholesky factor;
    private final double[] slopes;

    /**
     * Fits it.
     *
     * @param weights each row's precision, in units of the noise's
     * @param rows how many independent rows these are worth
     */
    Ridge(double[][] columns, double[] target, double[] weights, double rows, Workers workers) {
        this.columns = columns;
        this.target = target;
        this.weights = weights;
        this.workers = workers;
        intercept = Vectors.mean(target, weights);
        double[] centred = Vectors.of(target.length, row -> target[row] - intercept);
        double[] weighted = Vectors.product(weights, centred);
        double[] products = Vectors.of(columns.length, j -> Vectors.dot(columns[j], weighted, 0, target.length));
        double[][] gram = workers.map(columns.length, j -> {
                    double[] own = Vectors.product(weights, columns[j]);
                    return Vectors.of(j + 1, k -> Vectors.dot(own, columns[k], 0, own.length));
                })
                .toArray(double[][]::new);
        factor = likeliest(gram, products, Vectors.dot(weighted, centred), rows);
        slopes = factor.solve(products);
    }

    /** Climbs from the greatest penalty until the likelihood, with the noise's variance profiled out, has clearly turned. */
    private Cholesky likeliest(double[][] gram, double[] products, double squares, double rows) {
        double penalty = columns.length / LEAST_SIGNAL * Vectors.sum(weights, 0, weights.length) / rows;
        Cholesky best = Cholesky.of(gram, penalty, workers);
        double least = deviance(best, penalty, products, squares, rows);
        for (int step = 0; step < DOUBLINGS; step++) {
            penalty /= 2;
            Cholesky next = Cholesky.of(gram, penalty, workers);
            double deviance = deviance(next, penalty, products, squares, rows);
            if (!(deviance < least + 2)) {
                break;
            }
            best = deviance < least ? next : best;
            least = Math.min(least, deviance);
        }
        return best;
    }

    private static double deviance(Cholesky factor, double penalty, double[] products, double squares, double rows) {
        return (rows - 1) * StrictMath.log(squares - factor.inverseForm(products))
                + factor.logDeterminant()
                - products.length * StrictMath.log(penalty);
    }

    double[] predict(double[][] others, int rows) {
        double[] predictions = Vectors.of(rows, row -> intercept);
        for (int j = 0; j < slopes.length; j++) {
            Vectors.addMultiple(predictions, slopes[j], others[j], 0, rows);
        }
        return predictions;
    }

    /** Each row's prediction by the other rows, at the same penalty: (fitted − leverage × target) / (1 − leverage). */
    double[] leaveOneOut() {
        double[] fitted = predict(columns, target.length);
        double total = Vectors.sum(weights, 0, weights.length);
        return Vectors.of(fitted.length, row -> {
            workers.checkCancelled();
            double leverage =
                    weights[row] * (1 / total + factor.inverseForm(Vectors.of(columns.length, j -> columns[j][row])));
            return leverage < 1 - 1e-9 ? (fitted[row] - leverage * target[row]) / (1 - leverage) : intercept;
        });
    }
}
