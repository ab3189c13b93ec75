package dev.cdt.engine.outcome;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;

/** Cox's weighted partial likelihood, with Efron's handling of ties, and a baseline hazard for each arm of the rows. */
final class Cox {
    private static final int MOST_STEPS = 50;

    private final double[] events;
    private final double[] weights;
    private final List<int[][]> baselines;

    Cox(Times rows) {
        this(rows, List.of(rows.ties(0), rows.ties(1)));
    }

    /** With a baseline for each of these sets of rows, given in runs of equal times. */
    Cox(Times rows, List<int[][]> baselines) {
        events = rows.events();
        weights = rows.study().weights();
        this.baselines = baselines;
    }

    /**
     * Newton's method, halving any step that loses.
     *
     * @param start coefficients for the first columns
     * @param ridge the precision of a normal prior around 0 for each coefficient
     * @param tolerance twice the gain in log likelihood that is not worth a step
     */
    Fit fit(List<double[]> columns, double[] start, double ridge, double tolerance) {
        Fit fit = new Fit(columns, Arrays.copyOf(start, columns.size()), ridge);
        for (int steps = 0; steps < MOST_STEPS && !columns.isEmpty(); steps++) {
            double[] step = new LUDecomposition(new Array2DRowRealMatrix(fit.information), 0)
                    .getSolver()
                    .solve(new ArrayRealVector(fit.score))
                    .toArray();
            double gain = Vectors.dot(step, fit.score);
            if (!(gain > tolerance)) {
                break;
            }
            double length = 1;
            Fit next;
            do {
                next = new Fit(columns, Vectors.along(fit.coefficients, step, length), ridge);
                length /= 2;
            } while (!next.isAsLikelyAs(fit) && length > 1e-9);
            if (!next.isAsLikelyAs(fit)) {
                break;
            }
            fit = next;
        }
        return fit;
    }

    /** The likelihood and its derivatives at some coefficients. */
    final class Fit {
        final double[] coefficients;
        final double[][] information;

        /** Each row's log hazard ratio. */
        final double[] predictor = new double[events.length];

        /** Each row's expected number of events while it was at risk. */
        final double[] expected = new double[events.length];

        /** Each row's weighted part in the first column's score. */
        final double[] scoreParts = new double[events.length];

        private final double[][] columns;
        private final double[] score;
        private double logLikelihood;

        private Fit(List<double[]> given, double[] coefficients, double ridge) {
            this.coefficients = coefficients;
            columns = given.toArray(double[][]::new);
            information = new double[columns.length][columns.length];
            for (int j = 0; j < columns.length; j++) {
                Vectors.addMultiple(predictor, coefficients[j], columns[j], 0, predictor.length);
            }
            double[] risks = Vectors.of(predictor.length, row -> StrictMath.exp(predictor[row]));
            baselines.forEach(runs -> add(runs, risks));
            logLikelihood -= ridge * Vectors.dot(coefficients, coefficients) / 2;

            double[] mass = Vectors.product(weights, expected);
            double[] residuals = Vectors.minus(Vectors.product(weights, events), mass);
            score = Vectors.of(columns.length, j -> Vectors.dot(columns[j], residuals) - ridge * coefficients[j]);
            for (int j = 0; j < columns.length; j++) {
                double[] weighted = Vectors.product(mass, columns[j]);
                for (int k = 0; k <= j; k++) {
                    information[j][k] += Vectors.dot(weighted, columns[k], 0, mass.length) + (j == k ? ridge : 0);
                    information[k][j] = information[j][k];
                }
            }
        }

        private boolean isAsLikelyAs(Fit other) {
            return Double.isFinite(logLikelihood)
                    && logLikelihood >= other.logLikelihood - 1e-12 * Math.abs(other.logLikelihood);
        }

        /** Gathers the risk sets from the last time back, and then gives each row its share of their events. */
        private void add(int[][] runs, double[] risks) {
            double[] atRisk = new double[columns.length + 1];
            Step[] steps = new Step[runs.length];
            for (int k = runs.length - 1; k >= 0; k--) {
                steps[k] = step(runs[k], risks, atRisk);
            }
            double hazard = 0;
            double moment = 0;
            for (int k = 0; k < runs.length; k++) {
                Step step = steps[k];
                hazard += step.hazard;
                moment += step.moment;
                for (int row : runs[k]) {
                    double x = columns.length == 0 ? 0 : columns[0][row];
                    expected[row] = risks[row] * (hazard - events[row] * step.sparedHazard);
                    scoreParts[row] = weights[row]
                            * (events[row] * (x - step.mean)
                                    - x * expected[row]
                                    + risks[row] * (moment - events[row] * step.sparedMoment));
                }
            }
        }

        /** Adds rows of one time to the sums at risk. Their d events leave in d turns, a d-th of each at a time. */
        private Step step(int[] run, double[] risks, double[] atRisk) {
            int width = columns.length;
            double[] tied = new double[width + 1];
            int count = 0;
            double weight = 0;
            for (int row : run) {
                for (int j = 0; j <= width; j++) {
                    double part = weights[row] * risks[row] * (j < width ? columns[j][row] : 1);
                    atRisk[j] += part;
                    tied[j] += events[row] * part;
                }
                count += (int) events[row];
                weight += events[row] * weights[row];
                logLikelihood += events[row] * weights[row] * predictor[row];
            }
            Step step = new Step();
            double[] means = new double[width + 1];
            for (int turn = 0; turn < count; turn++) {
                double gone = (double) turn / count;
                double share = weight / count;
                double total = atRisk[width] - gone * tied[width];
                logLikelihood -= share * StrictMath.log(total);
                for (int j = 0; j < width; j++) {
                    means[j] = (atRisk[j] - gone * tied[j]) / total;
                    Vectors.addMultiple(information[j], -share * means[j], means, 0, j + 1);
                }
                step.hazard += share / total;
                step.sparedHazard += gone * share / total;
                step.moment += means[0] * share / total;
                step.sparedMoment += gone * means[0] * share / total;
                step.mean += means[0] / count;
            }
            return step;
        }
    }

    /**
     * The baseline hazard at one time, the first column's mean among those at risk, and their product. A row whose event
     * is then is spared a part, since it leaves during the turns.
     */
    private static final class Step {
        double hazard;
        double sparedHazard;
        double mean;
        double moment;
        double sparedMoment;
    }
}
