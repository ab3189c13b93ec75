package dev.cdt.engine.estimand;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.engine.design.Strata;
import dev.cdt.learn.linear.LeastSquares;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Logistic regression with an intercept, by iteratively reweighted least squares. */
final class Logistic implements Likelihood {
    private static final int MOST_STEPS = 50;

    /** A row that is predicted this surely has no more say, so that a column which separates the outcomes does no harm. */
    private static final double LEAST_VARIANCE = 1e-10;

    private static final double LARGEST_COEFFICIENT = 12;

    @Override
    public Optional<Fit> fit(int[] rows, Study weighted, List<double[]> columns) {
        double[] outcome = weighted.outcome();
        double[] weights = weighted.weights();
        List<double[]> design = Stream.concat(
                        Stream.of(Vectors.ones(rows.length), weighted.treatment()), columns.stream())
                .toList();
        double[] logOdds = new double[rows.length];
        double coefficient = 0;
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] chances = LogOdds.expit(logOdds);
            double[] residuals = Vectors.minus(outcome, chances);
            double[] roots = Vectors.of(
                    rows.length, i -> Math.sqrt(weights[i] * Math.max(LEAST_VARIANCE, chances[i] * (1 - chances[i]))));
            double[] working = Vectors.of(rows.length, i -> weights[i] * residuals[i] / roots[i]);
            LeastSquares squares = LeastSquares.of(
                    design.stream()
                            .map(column -> Vectors.product(roots, column))
                            .toList(),
                    Workers.of(1));
            double[] loadings = squares.coefficientWeights(1);
            double[] fitted = Vectors.minus(working, squares.residuals(working));
            if (Vectors.dot(fitted, fitted) < 1e-16 * Vectors.sum(weights, 0, rows.length)) {
                return Optional.of(new Fit(
                                coefficient,
                                Vectors.dot(loadings, loadings),
                                Vectors.product(loadings, working),
                                residuals,
                                Vectors.of(rows.length, i -> chances[i] * (1 - chances[i]))))
                        .filter(fit -> Math.abs(fit.coefficient()) < LARGEST_COEFFICIENT && fit.variance() > 0);
            }
            coefficient += Vectors.dot(loadings, working);
            Arrays.setAll(logOdds, i -> logOdds[i] + fitted[i] / roots[i]);
        }
        return Optional.empty();
    }

    @Override
    public Study withinStrata(Study study) {
        return Strata.levelled(study);
    }
}
