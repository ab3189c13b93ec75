package dev.cdt.sim.design;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws one study from a design. It uses StrictMath so that every machine draws the same rows. */
final class Generator {
    private static final double OUTCOME_NOISE = 0.1;
    private static final double CLUSTER_INTERCEPT = 0.5;

    /** With the constant design's risk difference of 0.02, a tenth of all rows have the event. */
    private static final double MEAN_CONTROL_RISK = 0.09;

    /** The two ridges are uncorrelated, with variances (1 - e⁻⁴) / 2 and 2 - 4 / π. */
    private static final double RIDGE_SCALE = Math.sqrt(2 / ((1 - StrictMath.exp(-4)) / 2 + 2 - 4 / Math.PI));

    private final NormalDesign design;
    private final Seed seed;
    private final int rows;
    private final int clusters;

    Generator(NormalDesign design, Seed seed) {
        this.design = design;
        this.seed = seed;
        this.rows = design.get(NormalDesign.ROWS);
        this.clusters = design.get(NormalDesign.CLUSTERS);
    }

    Table table() {
        List<String> names = design.covariates();
        double[][] x = names.stream().map(this::normals).toArray(double[][]::new);
        double rho = design.get(NormalDesign.RHO);
        Arrays.setAll(x[2], row -> rho * x[0][row] + Math.sqrt(1 - rho * rho) * x[2][row]);
        double[] treatment = treatment(x);

        List<Column> columns = new ArrayList<>();
        for (int j = 0; j < x.length; j++) {
            columns.add(Column.numeric(names.get(j), x[j]));
        }
        columns.add(Column.numeric("treatment", treatment));
        columns.add(Column.numeric("outcome", outcome(x, treatment)));
        if (clusters > 0) {
            columns.add(Column.numeric("cluster", perRow(this::unit)));
        }
        return Table.of(columns);
    }

    private double[] treatment(double[][] x) {
        double[] uniform = uniforms("treatment");
        double odds = design.get(NormalDesign.TREATED) / (1 - design.get(NormalDesign.TREATED));
        double strength = design.get(NormalDesign.CONFOUNDING);
        return perRow(row -> {
            double tilted = odds * StrictMath.exp(strength * (x[0][row] + x[2][row] + x[3][row]) / 2);
            return uniform[unit(row)] < tilted / (1 + tilted) ? 1 : 0;
        });
    }

    private double[] outcome(double[][] x, double[] treatment) {
        double[] baseline = baseline(x);
        double[] effect = perRow(row -> design.effect(x[0][row], x[1][row]));
        if (design.isBinary()) {
            double[] uniform = uniforms("event");
            return perRow(row -> uniform[row]
                            < 2
                                            * MEAN_CONTROL_RISK
                                            * design.get(NormalDesign.RISK)
                                            * Population.normalCdf(baseline[row])
                                    + treatment[row] * effect[row]
                    ? 1
                    : 0);
        }
        double spread = design.effectNoise();
        double[] individual = noise("effect");
        double[] residual = noise("outcome");
        return perRow(row -> treatment[row] * (effect[row] + spread * individual[row])
                + baseline[row]
                + OUTCOME_NOISE * residual[row]);
    }

    /** The non-linear baselines have the linear one's variance, 2, and little or no linear part. */
    private double[] baseline(double[][] x) {
        IntToDoubleFunction own = switch (design.get(NormalDesign.BASELINE)) {
            case "linear" -> row -> x[2][row] + x[3][row];
            case "nonlinear" ->
                row -> StrictMath.sin(2 * x[2][row])
                        + (x[3][row] * x[3][row] - 1 + x[2][row] * x[4][row]) / Math.sqrt(2);
            case "ridges" ->
                row -> RIDGE_SCALE
                        * (StrictMath.sin(x[2][row] + x[3][row])
                                + Math.abs(x[3][row] - x[4][row])
                                - 2 / Math.sqrt(Math.PI));
            case "three-way" -> row -> Math.sqrt(2) * x[2][row] * x[3][row] * x[4][row];
            default -> row -> 0;
        };
        double[] intercepts = clusters > 0 ? gaussians(seed.split("intercept"), clusters) : new double[rows];
        return perRow(row -> own.applyAsDouble(row) + CLUSTER_INTERCEPT * intercepts[unit(row)]);
    }

    /** Mean 0 and variance 1. */
    private double[] noise(String name) {
        double[] z = normals(name);
        if (design.get(NormalDesign.NOISE).equals("normal")) {
            return z;
        }
        return perRow(row -> (StrictMath.exp(z[row]) - Math.sqrt(Math.E)) / Math.sqrt(Math.E * (Math.E - 1)));
    }

    /** Standard normals, of whose variance a cluster's rows share half. */
    private double[] normals(String name) {
        double[] own = gaussians(seed.split(name), rows);
        if (clusters == 0) {
            return own;
        }
        double[] shared = gaussians(seed.split(name).split("shared"), clusters);
        return perRow(row -> (own[row] + shared[unit(row)]) / Math.sqrt(2));
    }

    /** The unit of randomisation. */
    private int unit(int row) {
        return clusters > 0 ? row % clusters : row;
    }

    private double[] uniforms(String name) {
        return seed.split(name).random().doubles(rows).toArray();
    }

    private double[] perRow(IntToDoubleFunction value) {
        return IntStream.range(0, rows).mapToDouble(value).toArray();
    }

    /** {@link Random}'s algorithm is fixed by its specification, so the draws outlast a change of Java. */
    static double[] gaussians(Seed seed, int count) {
        Random random = new Random(seed.bits());
        return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    }
}
