package dev.cdt.engine.policy;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SortedRows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Some rows in an order along which to cut a covariate: that of its values, or for categories that of their mean gain. */
final class Ordering {
    final SortedRows sorted;
    private final Column column;

    /** Each category's place, the most gainful first; NaN if none of the rows has it. */
    private final double[] places;

    /** Takes each row's gain times its weight, and its weight. */
    Ordering(Column column, int[] rows, double[] gains, double[] weights) {
        this.column = column;
        this.places = column.isCategorical() ? places(column, rows, gains, weights) : new double[0];
        this.sorted = new SortedRows(
                column.isCategorical()
                        ? Column.numeric(
                                column.name(),
                                Vectors.of(
                                        column.size(),
                                        row -> column.isMissing(row) ? Double.NaN : places[(int) column.get(row)]))
                        : column,
                rows);
    }

    /** A threshold on {@link #sorted}, as a condition on the covariate itself. */
    Condition restate(Condition threshold) {
        if (!column.isCategorical()) {
            return threshold;
        }
        List<String> values = IntStream.range(0, places.length)
                .filter(level ->
                        Double.isNaN(places[level]) ? threshold.missing() : places[level] < threshold.threshold())
                .mapToObj(column.levels()::get)
                .toList();
        return Condition.in(column.name(), values, column.levels()).withMissing(threshold.missing());
    }

    /** How many means the order was free to fit. */
    long freedom() {
        return Math.max(
                1, Arrays.stream(places).filter(place -> !Double.isNaN(place)).count() - 1);
    }

    private static double[] places(Column column, int[] rows, double[] gains, double[] weights) {
        double[] sums = new double[column.levels().size()];
        double[] totals = new double[sums.length];
        for (int row : rows) {
            if (!column.isMissing(row)) {
                sums[(int) column.get(row)] += gains[row];
                totals[(int) column.get(row)] += weights[row];
            }
        }
        List<Integer> order = IntStream.range(0, sums.length)
                .filter(level -> totals[level] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(level -> -sums[level] / totals[level]))
                .toList();
        double[] places = Vectors.of(sums.length, level -> Double.NaN);
        IntStream.range(0, order.size()).forEach(place -> places[order.get(place)] = place);
        return places;
    }
}
