package dev.cdt.engine.policy;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.linear.LeastSquares;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An arm's effect without the scores' noise, from the covariates of its subgroups alone. Steps, lines, parabolas and steps
 * with lines are each fitted by least squares, and averaged with Akaike's weights.
 */
final class SmoothEffects {
    /** As chi-squares. A split was searched for, and so costs more than a coefficient: the more cuts, the more, up to a point. */
    private static final double COEFFICIENT = 2;

    private static final double MOST_FOR_SEARCH = 10;

    /** On top, for a line beside steps, so that a flat subgroup is seldom given a slope along which to cut. */
    private static final double MIXING = 5;

    /** A model further behind the best has no say, since a budget would cut along the faintest slope. */
    private static final double WINDOW = 3;

    /** This share of a column's values is pulled in at each end, so that no outlier tilts a line. */
    private static final double TAIL = 0.01;

    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Fit(double[] values, double squares, double price) {}

    private final Table table;
    private final double[] scores;
    private final double[] roots;
    private final Workers workers;
    private final Map<String, Double> splitPrices = new HashMap<>();

    private SmoothEffects(Study study, double[] scores, Workers workers) {
        this.table = study.covariates();
        this.scores = scores;
        this.roots = Arrays.stream(study.weights()).map(Math::sqrt).toArray();
        this.workers = workers;
    }

    /** Its weighted mean is that of the scores. */
    static double[] of(Study study, double[] scores, RuleSet subgroups, Workers workers) {
        return new SmoothEffects(study, scores, workers).average(subgroups);
    }

    private double[] average(RuleSet subgroups) {
        List<Condition> conditions = subgroups.rules().stream()
                .flatMap(rule -> rule.conditions().stream())
                .distinct()
                .toList();
        List<Column> ordered = Recutting.ordered(table, subgroups);
        List<double[]> lines = ordered.stream().map(SmoothEffects::line).toList();
        List<double[]> squares =
                lines.stream().map(line -> Vectors.product(line, line)).toList();
        // What has no order keeps its steps in every model.
        List<double[]> flags = Stream.concat(
                        ordered.stream().filter(Column::hasMissing).map(column -> flag(column::isMissing)),
                        conditions.stream()
                                .filter(condition -> !Recutting.isThreshold(condition))
                                .map(condition -> flag(condition.on(table))))
                .toList();
        int[] leaf = SplitTree.of(subgroups).leafOfRow(table, Vectors.allRows(scores.length));
        List<double[]> steps = IntStream.range(1, subgroups.rules().size())
                .mapToObj(own -> flag(row -> leaf[row] == own))
                .toList();
        double search = searchPrice(SplitTree.of(subgroups));
        return weigh(List.of(
                fit(List.of(steps), search),
                fit(List.of(flags, lines), 0),
                fit(List.of(flags, lines, squares), 0),
                fit(List.of(steps, lines), search + MIXING * lines.size())));
    }

    private double searchPrice(SplitTree tree) {
        return tree.isLeaf()
                ? 0
                : splitPrices.computeIfAbsent(tree.condition().feature(), this::splitPrice)
                        + searchPrice(tree.left())
                        + searchPrice(tree.right());
    }

    /** A column counts as having so many equally common values as would tie as often. */
    private double splitPrice(String feature) {
        double[] sorted = table.column(feature).toArray();
        Arrays.sort(sorted);
        double ties = 0;
        for (int row = 0, run = 0; row < sorted.length; row++) {
            run = row > 0 && Double.compare(sorted[row - 1], sorted[row]) == 0 ? run + 1 : 0;
            ties += 2.0 * run + 1;
        }
        double cuts = Math.max(1, (double) sorted.length * sorted.length / ties - 1);
        return Math.min(MOST_FOR_SEARCH, 2 * StrictMath.log(cuts));
    }

    private Fit fit(List<List<double[]>> terms, double surcharge) {
        List<double[]> columns = new ArrayList<>(List.of(roots));
        terms.stream().flatMap(List::stream).forEach(column -> columns.add(Vectors.product(column, roots)));
        LeastSquares model = LeastSquares.of(columns, workers);
        double[] residuals = model.residuals(Vectors.product(scores, roots));
        return new Fit(
                Vectors.of(scores.length, row -> scores[row] - residuals[row] / roots[row]),
                Vectors.dot(residuals, residuals),
                COEFFICIENT * model.rank() + surcharge);
    }

    private double[] weigh(List<Fit> fits) {
        double least = fits.stream().mapToDouble(Fit::squares).min().orElseThrow();
        double variance = Math.max(least / scores.length, Double.MIN_NORMAL);
        double[] criteria = fits.stream()
                .mapToDouble(fit -> (fit.squares() - least) / variance + fit.price())
                .toArray();
        double best = Arrays.stream(criteria).min().orElseThrow();
        double[] weights = Vectors.of(
                fits.size(), k -> criteria[k] > best + WINDOW ? 0 : StrictMath.exp((best - criteria[k]) / 2));
        double total = Arrays.stream(weights).sum();
        double[] average = new double[scores.length];
        for (int k = 0; k < weights.length; k++) {
            Vectors.addMultiple(average, weights[k] / total, fits.get(k).values(), 0, average.length);
        }
        return average;
    }

    /** The values about their median, within -1..1, and 0 where missing. */
    private static double[] line(Column column) {
        double[] sorted = Arrays.stream(column.toArray())
                .filter(value -> !Double.isNaN(value))
                .sorted()
                .toArray();
        int tail = (int) (TAIL * sorted.length);
        double low = sorted[tail];
        double high = sorted[sorted.length - 1 - tail];
        return Vectors.of(
                column.size(),
                row -> column.isMissing(row) || low == high
                        ? 0
                        : (Math.max(low, Math.min(high, column.get(row))) - sorted[sorted.length / 2]) / (high - low));
    }

    private double[] flag(IntPredicate test) {
        return Vectors.of(scores.length, row -> test.test(row) ? 1 : 0);
    }
}
