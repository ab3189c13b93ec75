package dev.cdt.engine.evidence;

import com.google.common.primitives.Ints;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rank.RankedColumn;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The effect in each quarter of a score, and who is in the lowest and the highest. */
final class Quarters {
    private static final int COUNT = 4;
    private static final int MOST_TRAITS = 5;

    /** In standard deviations, the least difference between the outer quarters that describes them. */
    private static final double LEAST_CONTRAST = 0.3;

    /** The result is sent on, so it describes no quarter, and names no category, with fewer rows. */
    private static final int FEWEST_ROWS = 5;

    private static final String COLUMN = "quarter";

    private final Scores scores;

    /** From 1 for the lowest; NaN where a row has no score. */
    private final double[] quarters;

    /**
     * Ranks rows within their parts, whose scores come from different fits. Equal scores are ranked at random.
     *
     * @param score NaN in rows that have none
     */
    Quarters(Scores scores, double[] score, int parts, IntUnaryOperator part, Seed seed) {
        this.scores = scores;
        quarters = Vectors.of(score.length, row -> Double.NaN);
        int[] scored = Vectors.rowsWhere(score.length, row -> !Double.isNaN(score[row]));
        Random random = new Random(seed.bits());
        for (int own = 0; own < parts; own++) {
            int wanted = own;
            int[] shuffled =
                    Sides.of(row -> part.applyAsInt(row) == wanted, scored).left();
            Collections.shuffle(Ints.asList(shuffled), random);
            int[] order = new RankedColumn(Column.numeric(COLUMN, Vectors.select(score, shuffled))).order;
            IntStream.range(0, order.length)
                    .forEach(rank ->
                            quarters[shuffled[order[rank]]] = 1 + Math.floor(COUNT * (rank + 0.5) / order.length));
        }
    }

    /** None if too few rows have a score. */
    Evidence.Quartered describe(Bands bands) {
        if (IntStream.rangeClosed(1, COUNT).anyMatch(quarter -> rowsOf(quarter).length < FEWEST_ROWS)) {
            return new Evidence.Quartered(List.of(), List.of());
        }
        List<Rule> rules = IntStream.rangeClosed(1, COUNT)
                .mapToObj(quarter -> Rule.of(
                        Condition.lessThan(COLUMN, quarter).negate().withMissing(false),
                        Condition.lessThan(COLUMN, quarter + 1)))
                .toList();
        return new Evidence.Quartered(bands.of(Column.numeric(COLUMN, quarters), rules, -1), traits());
    }

    /** The covariates in which the outer quarters differ most; of a categorical one, the category. */
    private List<Format.Trait> traits() {
        record Contrasted(Format.Trait trait, double contrast) {}
        int[] lowest = rowsOf(1);
        int[] highest = rowsOf(COUNT);
        double[] weights = scores.study().weights();
        List<Contrasted> all = new ArrayList<>();
        for (Column column : scores.study().covariates().columns()) {
            double[] low = means(column, lowest, weights);
            double[] high = means(column, highest, weights);
            double[] spreads = spreads(column);
            IntStream.range(0, spreads.length)
                    .mapToObj(k -> new Contrasted(
                            new Format.Trait(
                                    column.name(),
                                    column.levels().stream().skip(k).findFirst(),
                                    low[k],
                                    high[k]),
                            spreads[k] > 0 ? Math.abs(high[k] - low[k]) / spreads[k] : 0))
                    .filter(each -> each.contrast() >= LEAST_CONTRAST)
                    .max(Comparator.comparingDouble(each -> (float) each.contrast()))
                    .ifPresent(all::add);
        }
        return all.stream()
                .sorted(Comparator.comparingDouble(each -> -each.contrast()))
                .limit(MOST_TRAITS)
                .map(Contrasted::trait)
                .toList();
    }

    /** A number's mean, or each category's share, among those of some rows that have a value. NaN if those are few. */
    private static double[] means(Column column, int[] rows, double[] weights) {
        double[] sums = new double[column.isCategorical() ? column.levels().size() : 1];
        int[] present = present(column, rows);
        double total = Vectors.sum(Vectors.select(weights, present), 0, present.length);
        for (int row : present) {
            sums[column.isCategorical() ? (int) column.get(row) : 0] +=
                    weights[row] / total * (column.isCategorical() ? 1 : column.get(row));
        }
        return present.length < FEWEST_ROWS ? Vectors.of(sums.length, k -> Double.NaN) : sums;
    }

    /** The standard deviation of each of those in all rows; 0 for a rare category. */
    private static double[] spreads(Column column) {
        double[] values = Vectors.select(column.toArray(), present(column, Vectors.allRows(column.size())));
        if (!column.isCategorical()) {
            return new double[] {
                values.length == 0 ? 0 : Math.sqrt(Vectors.variance(values, Vectors.ones(values.length)))
            };
        }
        double[] counts = new double[column.levels().size()];
        Arrays.stream(values).forEach(level -> counts[(int) level]++);
        return Vectors.of(
                counts.length,
                k -> counts[k] < FEWEST_ROWS ? 0 : Math.sqrt(counts[k] * (values.length - counts[k])) / values.length);
    }

    private static int[] present(Column column, int[] rows) {
        return column.hasMissing() ? Sides.of(column::isMissing, rows).right() : rows;
    }

    private int[] rowsOf(int quarter) {
        return Vectors.rowsWhere(quarters.length, row -> quarters[row] == quarter);
    }
}
