package dev.cdt.teacher.bcf;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Least squares by modified Gram-Schmidt, which passes over collinear columns such as a full set of indicators. */
final class LinearFit {
    /** The fit only sets a prior, for which this many evenly spaced rows are plenty. */
    private static final int MOST_ROWS = 20_000;

    private static final double COLLINEAR = 1e-18;

    private LinearFit() {}

    /** The residual standard deviation of a standardised outcome; 1 where there are under two rows a column. */
    static double residualSd(Table covariates, double[] treatment, double[] outcome, Workers workers) {
        int rows = Math.min(MOST_ROWS, outcome.length);
        if (rows < 2 * (covariates.columns().size() + 2)) {
            return 1;
        }
        List<IntToDoubleFunction> columns = new ArrayList<>(List.of(row -> 1, row -> treatment[row]));
        covariates.columns().forEach(column -> columns.add(column::get));
        List<double[]> basis = new ArrayList<>();
        for (IntToDoubleFunction column : columns) {
            workers.checkCancelled();
            double[] direction = spaced(column, rows, outcome.length);
            double before = dot(direction, direction);
            double after = project(direction, basis);
            if (after > COLLINEAR * before) {
                double norm = Math.sqrt(after);
                basis.add(Arrays.stream(direction).map(value -> value / norm).toArray());
            }
        }
        return Math.sqrt(project(spaced(row -> outcome[row], rows, outcome.length), basis) / (rows - basis.size()));
    }

    private static double[] spaced(IntToDoubleFunction column, int count, int rows) {
        double[] values = new double[count];
        Arrays.setAll(values, i -> column.applyAsDouble((int) ((long) i * rows / count)));
        return values;
    }

    /** Removes from a vector what an orthonormal basis explains, and returns the sum of squares left. */
    private static double project(double[] vector, List<double[]> basis) {
        for (double[] direction : basis) {
            double length = dot(vector, direction);
            for (int i = 0; i < vector.length; i++) {
                vector[i] -= length * direction[i];
            }
        }
        return dot(vector, vector);
    }

    private static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }
}
