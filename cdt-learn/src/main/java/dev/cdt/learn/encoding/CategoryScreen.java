package dev.cdt.learn.encoding;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;

/**
 * Finds the categories that say more of some targets than chance would among so many: all those of a column whose means differ,
 * and any that stands out alone. It takes one pass over each column, however many categories that has.
 */
final class CategoryScreen {
    /** By column, each category's strongest deviate; 0 for one that is not worth keeping. */
    private final Map<String, double[]> strengths = new HashMap<>();

    private final double least;

    /** Keeps at most so many. */
    CategoryScreen(List<Column> columns, List<double[]> targets, int most) {
        int categories =
                columns.stream().mapToInt(column -> column.levels().size()).sum();
        columns.forEach(column ->
                strengths.put(column.name(), new double[column.levels().size()]));
        for (double[] target : targets) {
            if (!Vectors.isConstant(target)) {
                double[] ones = Vectors.ones(target.length);
                double[] centred = Vectors.along(target, ones, -Vectors.mean(target, ones));
                double variance = Vectors.variance(target, ones);
                columns.forEach(column -> screen(column, centred, variance, columns.size(), categories));
            }
        }
        double[] all = strengths.values().stream()
                .flatMapToDouble(Arrays::stream)
                .sorted()
                .toArray();
        least = most < all.length ? all[all.length - 1 - most] : 0;
    }

    /** Of a column's categories, by their place among its levels. */
    IntPredicate kept(Column column) {
        double[] own = Objects.requireNonNull(strengths.get(column.name()));
        return level -> own[level] > least;
    }

    private void screen(Column column, double[] centred, double variance, int columns, int categories) {
        double[] sums = new double[column.levels().size()];
        int[] counts = new int[sums.length];
        for (int row = 0; row < centred.length; row++) {
            if (!column.isMissing(row)) {
                sums[(int) column.get(row)] += centred[row];
                counts[(int) column.get(row)]++;
            }
        }
        double[] deviates = Vectors.of(
                sums.length,
                level -> counts[level] == 0 ? 0 : Math.abs(sums[level]) / Math.sqrt(counts[level] * variance));
        long degrees =
                Math.max(1, Arrays.stream(counts).filter(count -> count > 0).count() - 1);
        // The chi-square as a normal deviate, by Wilson and Hilferty's cube root.
        double spread = 2.0 / (9 * degrees);
        double together = (StrictMath.cbrt(Vectors.dot(deviates, deviates) / degrees) - 1 + spread) / Math.sqrt(spread);
        double[] own = Objects.requireNonNull(strengths.get(column.name()));
        for (int level = 0; level < own.length; level++) {
            if (together > largestByChance(columns) || deviates[level] > largestByChance(categories)) {
                own[level] = Math.max(own[level], deviates[level]);
            }
        }
    }

    /** About the largest of so many standard normal deviates. */
    private static double largestByChance(int count) {
        return Math.sqrt(2 * StrictMath.log(count));
    }
}
