package dev.cdt.engine.checks;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.linear.LeastSquares;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Least squares of the outcome on the arm and the covariates that tell most about it. The checks use it to judge whether
 * a flaw would move the effect. Nothing that is reported rests on it.
 */
final class WorkingModel {
    private static final int MOST_TERMS = 40;
    private static final int MOST_CELLS = 20_000_000;

    /**
     * A numeric covariate, or an indicator of a category or of missing values.
     *
     * @param explained its share of the outcome's variance within the arms
     */
    record Term(String feature, Column column, double explained) {}

    /** The most telling first. */
    final List<Term> terms;

    /** By covariate, what it adds to each row's prediction. */
    final Map<String, double[]> parts = new LinkedHashMap<>();

    /** The sum of those parts. */
    final double[] predicted;

    final double[] residuals;
    final double effect;

    /** Each row's part in the error of a difference between the arms' mean residuals. */
    final double[] influence;

    private final Study study;

    /** The rows' weights must already allow for any known propensities. */
    WorkingModel(Study study, Workers workers) {
        this.study = study;
        int rows = study.rowCount();
        double[] treatment = study.treatment();
        double[] weights = study.weights();
        double[] outcome = withinArms(study, study.outcome());
        terms = mostTelling(outcome, Math.min(Math.min(MOST_TERMS, rows / 10), MOST_CELLS / rows), workers);
        double[] roots = Arrays.stream(weights).map(Math::sqrt).toArray();
        double[] sum = new double[rows];
        if (!terms.isEmpty()) {
            LeastSquares fit = LeastSquares.of(
                    terms.stream()
                            .map(term -> Vectors.product(
                                    roots, withinArms(study, term.column().toArray())))
                            .toList(),
                    workers);
            double[] target = Vectors.product(roots, outcome);
            for (int j = 0; j < terms.size(); j++) {
                double slope = fit.coefficient(j, target);
                double[] values = terms.get(j).column().toArray();
                Vectors.addMultiple(
                        parts.computeIfAbsent(terms.get(j).feature(), unused -> new double[rows]),
                        slope,
                        values,
                        0,
                        rows);
                Vectors.addMultiple(sum, slope, values, 0, rows);
            }
        }
        predicted = sum;
        double[] rest = Vectors.minus(study.outcome(), predicted);
        effect = difference(study, rest);
        residuals = withinArms(study, rest);
        double[] totals = new double[2];
        IntStream.range(0, rows).forEach(row -> totals[(int) treatment[row]] += weights[row]);
        influence = Vectors.of(
                rows, row -> (2 * treatment[row] - 1) * weights[row] * residuals[row] / totals[(int) treatment[row]]);
    }

    /** The standard error of the effect. */
    double error() {
        int[] clusters = study.clusters();
        double[] sums = new double[study.clusterCount()];
        IntStream.range(0, clusters.length).forEach(row -> sums[clusters[row]] += influence[row]);
        return Math.sqrt(Vectors.dot(sums, sums));
    }

    /** The share of the outcome's variance within the arms that all the terms explain. */
    double explained() {
        double[] weights = study.weights();
        return 1 - Vectors.variance(residuals, weights) / Vectors.variance(withinArms(study, study.outcome()), weights);
    }

    /** The covariates on which the predictions lean most. */
    List<String> weightiest() {
        double[] weights = study.weights();
        double most = parts.values().stream()
                .mapToDouble(part -> Vectors.variance(part, weights))
                .max()
                .orElse(0);
        return parts.entrySet().stream()
                .filter(part -> Vectors.variance(part.getValue(), weights) >= most / 4)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The treated mean of some values, less the control mean. */
    static double difference(Study study, double[] values) {
        double[] means = armMeans(study, values);
        return means[1] - means[0];
    }

    /** Each value less its arm's mean. */
    static double[] withinArms(Study study, double[] values) {
        double[] treatment = study.treatment();
        double[] means = armMeans(study, values);
        return Vectors.of(values.length, row -> values[row] - means[(int) treatment[row]]);
    }

    /** A covariate as complete, numeric columns. */
    static List<Column> encode(Column covariate) {
        Table one = Table.of(covariate);
        return Encoding.numeric(one).apply(one).columns();
    }

    private static double[] armMeans(Study study, double[] values) {
        double[] treatment = study.treatment();
        double[] weights = study.weights();
        double[] sums = new double[2];
        double[] totals = new double[2];
        for (int row = 0; row < values.length; row++) {
            sums[(int) treatment[row]] += weights[row] * (values[row] - values[0]);
            totals[(int) treatment[row]] += weights[row];
        }
        return Vectors.of(2, arm -> values[0] + sums[arm] / totals[arm]);
    }

    /** All the terms together might not fit in memory, so only the best are kept. */
    private List<Term> mostTelling(double[] outcome, int most, Workers workers) {
        List<Column> covariates = study.covariates().columns();
        Indicators.ByArm arms = Indicators.ByArm.of(study);
        return workers.map(covariates.size(), j -> candidates(covariates.get(j), outcome, arms)).stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparingDouble(candidate -> -candidate.explained()))
                .limit(most)
                .map(candidate ->
                        new Term(candidate.feature(), candidate.column().get(), candidate.explained()))
                .toList();
    }

    private record Candidate(String feature, Supplier<Column> column, double explained) {}

    private List<Candidate> candidates(Column covariate, double[] outcome, Indicators.ByArm arms) {
        if (covariate.isCategorical()) {
            Indicators indicators = new Indicators(covariate, arms);
            double[] explained = indicators.explained(outcome);
            return IntStream.range(0, explained.length)
                    .mapToObj(k -> new Candidate(covariate.name(), () -> indicators.column(k), explained[k]))
                    .toList();
        }
        List<Column> columns = encode(covariate);
        return IntStream.range(0, columns.size())
                .mapToObj(place -> {
                    double[] values = withinArms(study, columns.get(place).toArray());
                    double product = Vectors.dot(values, outcome);
                    return new Candidate(
                            covariate.name(),
                            () -> encode(covariate).get(place),
                            product == 0
                                    ? 0
                                    : product / Vectors.dot(values, values) * product / Vectors.dot(outcome, outcome));
                })
                .toList();
    }
}
