package dev.cdt.learn.bart;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.learn.linear.LeastSquares;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The spread that a linear fit leaves, which sets the prior of the noise. */
final class LinearFit {
    /** The fit only sets a prior, for which this many evenly spaced rows are plenty. */
    private static final int MOST_ROWS = 20_000;

    private LinearFit() {}

    /** The residual standard deviation of a standardised outcome; 1 where there are under two rows a column. */
    static double residualSd(Table covariates, double[] treatment, double[] outcome, Workers workers) {
        int rows = Math.min(MOST_ROWS, outcome.length);
        if (rows < 2 * (covariates.columns().size() + 2)) {
            return 1;
        }
        List<IntToDoubleFunction> columns = new ArrayList<>(List.of(row -> 1, row -> treatment[row]));
        covariates.columns().forEach(column -> columns.add(column::get));
        LeastSquares fit = LeastSquares.of(
                columns.stream()
                        .map(column -> spaced(column, rows, outcome.length))
                        .toList(),
                workers);
        double[] residuals = fit.residuals(spaced(row -> outcome[row], rows, outcome.length));
        return Math.sqrt(Arrays.stream(residuals).map(value -> value * value).sum() / (rows - fit.rank()));
    }

    private static double[] spaced(IntToDoubleFunction column, int count, int rows) {
        return Vectors.of(count, i -> column.applyAsDouble((int) ((long) i * rows / count)));
    }
}
