package dev.cdt.learn.linear;

import dev.cdt.api.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Moves the fit to all rows and each fold's fit down their paths together, so that they can stop together. */
final class CrossValidation {
    /** Steps past the least error after which it is taken as final; half as many if the error is clearly worse. */
    private static final int PATIENCE = 10;

    /** Beyond this, a row of products for each fold and active column would take too much memory. */
    private static final int WIDEST_GRAM = 8_000;

    private final Design design;
    private final Gram gram;
    private final Workers workers;
    private final boolean stopEarly;
    private final Descent[] descents;
    private final List<LassoPath.Step> steps = new ArrayList<>();
    private List<LinearModel> bestWithoutFold = List.of();

    CrossValidation(Design design, Family family, Penalty penalty, boolean stopEarly, Workers workers) {
        this.design = design;
        this.workers = workers;
        this.stopEarly = stopEarly;
        this.gram = new Gram(design);
        this.descents = new Descent[design.folds() + 1];
        // Fits with many columns, or that pass over many rows at each step, are slow and get glmnet's own tolerance.
        boolean slow = design.width() > 100 || (family == Family.BINOMIAL && design.rows() > 2_000);
        double tolerance = slow ? 1e-7 : 1e-10;
        // With this many rows the error barely changes between neighbouring penalties.
        int grid = stopEarly && family == Family.BINOMIAL && design.rows() > 50_000 ? 25 : 100;
        design.forEach(descents.length, workers, fold -> {
            PathSolver solver = family == Family.GAUSSIAN && design.width() <= WIDEST_GRAM
                    ? new CovarianceSolver(design, gram, fold, penalty, tolerance, workers)
                    : new NewtonSolver(design, gram, fold, penalty, family, tolerance, workers);
            descents[fold] = new Descent(solver, family, grid);
        });
    }

    LassoPath run(int mostTerms) {
        Descent whole = descents[design.folds()];
        double unit = design.scale(design.target());
        if (design.folds() < 2) {
            steps.add(new LassoPath.Step(whole.lambda(), Double.NaN, Double.NaN, whole.model()));
            return new LassoPath(steps, List.of(whole.model()), unit, false);
        }
        keep(validate(whole));
        while (!whole.hasEnded() && !(stopEarly && isPastMinimum())) {
            whole.advance();
            if (whole.model().terms() > mostTerms) {
                return new LassoPath(steps, bestWithoutFold, unit, true);
            }
            keep(validate(whole));
        }
        return new LassoPath(steps, bestWithoutFold, unit, false);
    }

    private void keep(LassoPath.Step step) {
        steps.add(step);
        if (LassoPath.leastError(steps) == steps.size() - 1) {
            bestWithoutFold = Arrays.stream(descents, 0, design.folds())
                    .map(Descent::model)
                    .toList();
        }
    }

    private LassoPath.Step validate(Descent whole) {
        double lambda = whole.lambda();
        double[] errors = new double[design.folds()];
        design.forEach(errors.length, workers, fold -> errors[fold] = descents[fold].heldOutError(lambda));
        double mean = 0;
        for (int fold = 0; fold < errors.length; fold++) {
            mean += gram.weight(fold) * errors[fold];
        }
        double variance = 0;
        for (int fold = 0; fold < errors.length; fold++) {
            variance += gram.weight(fold) * (errors[fold] - mean) * (errors[fold] - mean);
        }
        return new LassoPath.Step(lambda, mean, Math.sqrt(variance / (errors.length - 1)), whole.model());
    }

    private boolean isPastMinimum() {
        int best = LassoPath.leastError(steps);
        int last = steps.size() - 1;
        double error = steps.get(last).error();
        boolean clearlyWorse = error > steps.get(best).errorCeiling();
        return last - best >= (clearlyWorse ? PATIENCE / 2 : PATIENCE)
                && error >= steps.get(last - 1).error();
    }
}
