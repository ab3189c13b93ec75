package dev.cdt.testkit;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A simulated study with a known answer. The effect is 0 where {@code x1} is negative and 20 elsewhere, {@code x2} drives
 * the outcome, and the other covariates are noise. The arrays are never changed.
 *
 * @param effects each row's effect, as among the rows that carry the weight
 * @param baselines each row's expected outcome without treatment
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Simulation(Study study, double[] effects, double[] baselines, double[] propensities, double averageEffect) {
    static final int CLUSTER_SIZE = 4;
    /** The mean and the standard deviation of the effects. It is not 1, so that an answer in another unit shows. */
    static final double UNIT = 10;

    private static final double LIGHT = 0.01;
    private static final int COLUMNS = 4;

    static Simulation of(long seed, int rows, Trait... differences) {
        List<Trait> traits = List.of(differences);
        SplittableRandom random = Seed.of(seed).random();
        int size = traits.contains(Trait.CLUSTERS) ? CLUSTER_SIZE : 1;
        double[][] x = new double[rows][];
        double[] treatment = new double[rows];
        double[] outcome = new double[rows];
        double[] effects = new double[rows];
        double[] baselines = new double[rows];
        double[] propensities = new double[rows];
        double[] weights = new double[rows];
        for (int first = 0; first < rows; first += size) {
            double[] shared = random.doubles(COLUMNS, -1, 1).toArray();
            double propensity = traits.contains(Trait.CONFOUNDING)
                    ? 0.5 + 0.3 * shared[1]
                    : traits.contains(Trait.UNEQUAL_ARMS) ? 1.0 / 3 : 0.5;
            int arm = random.nextDouble() < propensity ? 1 : 0;
            double noise = random.nextGaussian() * (traits.contains(Trait.UNEQUAL_ARMS) && arm == 1 ? 1.2 : 0.4);
            for (int row = first; row < Math.min(rows, first + size); row++) {
                boolean light = traits.contains(Trait.WEIGHTS) && random.nextBoolean();
                x[row] = shared.clone();
                treatment[row] = arm;
                propensities[row] = propensity;
                weights[row] = light ? LIGHT : 1;
                effects[row] = shared[0] < 0 ? 0 : 2 * UNIT;
                baselines[row] = UNIT * (5 + shared[1]);
                outcome[row] = baselines[row]
                        + arm * (light ? -effects[row] : effects[row])
                        + UNIT * (noise + 0.1 * random.nextGaussian());
            }
        }
        Study study = Study.of(covariates(x, traits, random), treatment, outcome);
        if (traits.contains(Trait.CLUSTERS)) {
            study = study.withClusters(
                    IntStream.range(0, rows).map(row -> row / size).toArray());
        }
        return traits.contains(Trait.WEIGHTS)
                ? new Simulation(
                        study.withWeights(weights), effects, baselines, propensities, UNIT * (1 - LIGHT) / (1 + LIGHT))
                : new Simulation(study, effects, baselines, propensities, UNIT);
    }

    private static Table covariates(double[][] x, List<Trait> traits, SplittableRandom random) {
        if (traits.contains(Trait.GAPS)) {
            for (double[] row : x) {
                if (random.nextInt(6) == 0) {
                    row[random.nextBoolean() ? 0 : 2] = Double.NaN;
                }
            }
        }
        List<Column> columns = new ArrayList<>(Table.ofRows(x).columns());
        if (traits.contains(Trait.CATEGORIES)) {
            String[] byQuarter = {"a", "c", "b", "d"};
            Stream<String> labels = Arrays.stream(x).map(row -> byQuarter[(int) (2 * (row[0] + 1))]);
            columns.set(0, Column.categorical("x1", labels.toArray(String[]::new)));
        }
        return Table.of(columns);
    }

    int rows() {
        return study.rowCount();
    }

    Simulation with(Study other) {
        return new Simulation(other, effects, baselines, propensities, averageEffect);
    }

    Simulation withColumns(Column... columns) {
        return with(study.withCovariates(Table.of(columns)));
    }

    Simulation withConstantOutcome() {
        double[] constant = column(row -> UNIT);
        return new Simulation(study.withOutcome(constant), new double[rows()], constant, propensities, 0);
    }

    /** The same rows, with the arms taking turns. */
    Simulation alternating() {
        return with(Study.of(study.covariates(), column(row -> row % 2), study.outcome()));
    }

    /** What a student or regressor is to learn: the effects, blurred, and reversed in rows of little weight. */
    Sample sample() {
        double[] weights = study.weights();
        SplittableRandom random = Seed.of(rows()).split("target").random();
        return study.sample(column(row -> ownEffect(row, weights) + 0.2 * averageEffect * random.nextGaussian()));
    }

    /** The weighted mean effect of these rows, where {@link #averageEffect} is that of their population. */
    double sampleEffect() {
        double[] weights = study.weights();
        return Arrays.stream(column(row -> weights[row] * ownEffect(row, weights)))
                        .sum()
                / Arrays.stream(weights).sum();
    }

    private double ownEffect(int row, double[] weights) {
        return weights[row] == LIGHT ? -effects[row] : effects[row];
    }

    /** The share of the effects' variance that predictions explain, as they stand, in rows whose moderator is known. */
    double explainedBy(double[] predictions) {
        Column moderator = study.covariates().column("x1");
        return 1
                - IntStream.range(0, rows())
                        .filter(row -> !moderator.isMissing(row))
                        .mapToDouble(row -> Math.pow((predictions[row] - effects[row]) / UNIT, 2))
                        .average()
                        .orElseThrow();
    }

    double[] column(IntToDoubleFunction value) {
        return IntStream.range(0, rows()).mapToDouble(value).toArray();
    }
}
