package org.example.plugin;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Least squares, by fitting one covariate at a time to what the others leave. It stands for your own learner. */
final class Backfitting {
    private Backfitting() {}

    static Model fit(Table covariates, double[] target, int passes, Workers workers) {
        List<Column> columns = covariates.columns();
        double[] centres =
                columns.stream().mapToDouble(column -> mean(column.toArray())).toArray();
        double[] slopes = new double[columns.size()];
        double average = mean(target);
        double[] residuals = Arrays.stream(target).map(value -> value - average).toArray();
        for (int step = 0; step < passes * slopes.length; step++) {
            workers.checkCancelled();
            int j = step % slopes.length;
            double[] x = Arrays.stream(columns.get(j).toArray())
                    .map(value -> value - centres[j])
                    .toArray();
            double spread = dot(x, x);
            double change = spread > 0 ? dot(x, residuals) / spread : 0;
            slopes[j] += change;
            Arrays.setAll(residuals, row -> residuals[row] - change * x[row]);
        }
        double intercept = average - dot(slopes, centres);
        return table -> Arrays.stream(table.toRows())
                .mapToDouble(row -> intercept + dot(slopes, row))
                .toArray();
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
