package dev.cdt.learn.linear;

import java.util.List;

/** The lasso's fits to all rows at falling penalties, with their cross-validated errors. Immutable. */
public final class LassoPath {
    /** The penalty and errors are for the standardized target, whose squares cannot overflow. */
    record Step(double lambda, double error, double standardError, LinearModel model) {
        double errorCeiling() {
            return error + standardError;
        }
    }

    private final List<Step> steps;
    private final List<LinearModel> bestWithoutFold;
    private final double unit;
    private final boolean cutShort;

    LassoPath(List<Step> steps, List<LinearModel> bestWithoutFold, double unit, boolean cutShort) {
        this.steps = List.copyOf(steps);
        this.bestWithoutFold = bestWithoutFold;
        this.unit = unit;
        this.cutShort = cutShort;
    }

    /** The model with the least cross-validated error: glmnet's {@code lambda.min}. */
    public LinearModel atMinimum() {
        return model(leastError(steps));
    }

    /** The cross-validated error of {@link #atMinimum()}, to compare fits of one target on the same folds; NaN without folds. */
    public double errorAtMinimum() {
        return steps.get(leastError(steps)).error();
    }

    /**
     * The model at the penalty of {@link #atMinimum()} that was fitted without one fold, to predict that fold's rows. If
     * there was only one fold, it is the fit to all rows.
     */
    public LinearModel atMinimumWithout(int fold) {
        return bestWithoutFold.get(fold);
    }

    /** The most penalized model within one standard error of the least error: glmnet's {@code lambda.1se}. */
    public LinearModel atOneStandardError() {
        double ceiling = steps.get(leastError(steps)).errorCeiling();
        return steps.stream()
                .filter(step -> step.error() <= ceiling)
                .findFirst()
                .orElse(steps.get(0))
                .model();
    }

    /** Whether {@link Lasso#withMostTerms} ended the path. */
    public boolean wasCutShort() {
        return cutShort;
    }

    double[] lambdas() {
        return steps.stream().mapToDouble(step -> step.lambda() * unit).toArray();
    }

    double[] errors() {
        return steps.stream().mapToDouble(step -> step.error() * unit * unit).toArray();
    }

    LinearModel model(int step) {
        return steps.get(step).model();
    }

    static int leastError(List<Step> steps) {
        int best = 0;
        for (int step = 1; step < steps.size(); step++) {
            if (steps.get(step).error() < steps.get(best).error()) {
                best = step;
            }
        }
        return best;
    }
}
