package dev.cdt.engine.inference;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.document.SensitivityFormat.Yardstick;
import dev.cdt.engine.estimand.LogOdds;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.linear.Cholesky;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Finds the covariate that would be the strongest confounder if it were hidden. Fitting both models again without each
 * covariate would take too long. So their predictions are summed up as a curve in each covariate, and what a covariate
 * adds is the part of that sum that the others' curves cannot take over.
 */
final class Yardsticks {
    private static final int MOST_ROWS = 5_000;
    private static final int MOST_COLUMNS = 250;
    private static final int ROWS_PER_COLUMN = 5;
    private static final double RIDGE = 1e-7;

    /** The mean of expit(a + d), for a normal d of variance v, is near expit(a / √(1 + this × v)). */
    private static final double ATTENUATION = 0.346;

    /** A covariate's columns, which lie side by side from the first on. */
    private record Block(String feature, int first, int size) {}

    private final Workers workers;
    private final double[] weights;
    private final double[] propensities;
    private final double[] logOdds;
    private final double[] fitted;
    private final double residualVariance;
    private final List<Block> blocks = new ArrayList<>();

    /** Standardised, with the arm last. */
    private final List<double[]> columns = new ArrayList<>();

    private Yardsticks(Scores rows, Workers workers) {
        this.workers = workers;
        Study study = rows.study();
        weights = study.weights();
        propensities = rows.propensities(1);
        logOdds = Arrays.stream(propensities)
                .map(e -> StrictMath.log(e / (1 - e)))
                .toArray();
        fitted = Sensitivities.fitted(rows);
        residualVariance = Sensitivities.residualVariance(rows);
        Map<String, Double> promise = new HashMap<>();
        Table table = study.covariates();
        table.names().forEach(name -> promise.put(name, promise(curve(table, name))));
        for (String name : table.names().stream()
                .sorted(Comparator.<String, Double>comparing(promise::get).reversed())
                .toList()) {
            if (columns.size() > Math.min(MOST_COLUMNS, weights.length / ROWS_PER_COLUMN)) {
                break;
            }
            List<double[]> curve = curve(table, name);
            blocks.add(new Block(name, columns.size(), curve.size()));
            columns.addAll(curve);
        }
        columns.add(standardised(study.treatment()));
    }

    /** Empty if no covariate adds to both models. */
    static Optional<Yardstick> strongest(Scores scores, Workers workers) {
        int[] rows = Vectors.sampleRows(scores.study().rowCount(), MOST_ROWS, Seed.of(0));
        return new Yardsticks(scores.select(rows), workers).strongest();
    }

    private Optional<Yardstick> strongest() {
        double[][] gram = workers.map(columns.size(), j -> covariances(columns.get(j), j + 1))
                .toArray(double[][]::new);
        Cholesky withArm = Cholesky.of(gram, RIDGE, workers);
        Cholesky withoutArm = Cholesky.of(Arrays.copyOf(gram, gram.length - 1), RIDGE, workers);
        double[] ofOutcome = withArm.solve(covariances(fitted, gram.length));
        double[] ofLogOdds = withoutArm.solve(covariances(logOdds, gram.length - 1));
        return blocks.stream()
                .map(block -> {
                    double gain = Vectors.variance(added(block, withArm, ofOutcome), weights);
                    double outcomeShare = gain / (gain + residualVariance);
                    double treatmentShare = treatmentShare(added(block, withoutArm, ofLogOdds));
                    return new Yardstick(
                            block.feature(),
                            outcomeShare,
                            treatmentShare,
                            Sensitivities.share(Math.sqrt(outcomeShare * treatmentShare / (1 - treatmentShare))));
                })
                .filter(yardstick -> yardstick.strength() > 1e-9)
                .max(Comparator.comparingDouble(Yardstick::strength));
    }

    /** The fit less the fit without a block J: X A[·, J] A[J, J]⁻¹ β[J], where A is the inverse of the Gram matrix. */
    private double[] added(Block block, Cholesky gram, double[] slopes) {
        int end = block.first() + block.size();
        List<double[]> inverse = IntStream.range(block.first(), end)
                .mapToObj(j -> gram.solve(Vectors.of(slopes.length, k -> k == j ? 1 : 0)))
                .toList();
        double[] multiples = Cholesky.of(
                        inverse.stream()
                                .map(column -> Arrays.copyOfRange(column, block.first(), end))
                                .toArray(double[][]::new),
                        RIDGE,
                        workers)
                .solve(Arrays.copyOfRange(slopes, block.first(), end));
        double[] added = new double[weights.length];
        for (int k = 0; k < slopes.length; k++) {
            int column = k;
            double change = Vectors.dot(multiples, Vectors.of(multiples.length, j -> inverse.get(j)[column]));
            Vectors.addMultiple(added, change, columns.get(k), 0, added.length);
        }
        return added;
    }

    private double treatmentShare(double[] added) {
        double shrink = Math.sqrt(1 + ATTENUATION * Vectors.variance(added, weights));
        DoubleSummaryStatistics range = Arrays.stream(propensities).summaryStatistics();
        double[] without = new Propensities.Clip(range.getMin(), range.getMax())
                .apply(Vectors.of(added.length, row -> LogOdds.expit((logOdds[row] - added[row]) / shrink)));
        return Math.max(
                0,
                1
                        - Sensitivities.weightVariance(without, weights)
                                / Sensitivities.weightVariance(propensities, weights));
    }

    /** A covariate's encoded columns, each with a bend at its thirds. */
    private List<double[]> curve(Table table, String name) {
        Table own = table.withColumns(List.of(table.column(name)));
        List<double[]> curve = new ArrayList<>();
        for (double[] values : Encoding.numeric(own).matrix(own)) {
            curve.add(values);
            double[] sorted = Arrays.stream(values).sorted().toArray();
            DoubleStream.of(sorted[sorted.length / 3], sorted[2 * sorted.length / 3])
                    .distinct()
                    .filter(knot -> knot > sorted[0] && knot < sorted[sorted.length - 1])
                    .forEach(knot -> curve.add(Vectors.of(values.length, row -> Math.max(0, values[row] - knot))));
        }
        return curve.stream()
                .filter(values -> !Vectors.isConstant(values))
                .map(this::standardised)
                .toList();
    }

    /** Where there is no room for all covariates, those that go most with both models' predictions are kept. */
    private double promise(List<double[]> curve) {
        ToDoubleFunction<double[]> most = target -> curve.stream()
                .mapToDouble(column -> Math.abs(Vectors.mean(Vectors.product(column, target), weights)))
                .max()
                .orElse(0);
        return most.applyAsDouble(fitted) * most.applyAsDouble(logOdds);
    }

    /** With the first so many columns. */
    private double[] covariances(double[] values, int count) {
        double[] weighted = Vectors.product(values, weights);
        double total = Vectors.sum(weights, 0, weights.length);
        return Vectors.of(count, j -> Vectors.dot(weighted, columns.get(j), 0, weighted.length) / total);
    }

    private double[] standardised(double[] values) {
        double mean = Vectors.mean(values, weights);
        double deviation = Math.sqrt(Vectors.variance(values, weights));
        return Vectors.of(values.length, row -> deviation > 0 ? (values[row] - mean) / deviation : 0);
    }
}
