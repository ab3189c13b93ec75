package dev.cdt.sim.design;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;

/** Fixed models: four whose effect no small tree describes well, and the setups of Nie and Wager (2021). x[0] is x1. */
enum Benchmark {
    RISK(3000, 20, 12),
    DENSE(1000, 20, 10),
    MARKERS(600, 100, 20),
    CORNER3(1500, 10, 3),
    // With 30% held out, 714 rows leave 500 for training.
    NIE_WAGER_A(714, 6, 2),
    NIE_WAGER_B(714, 6, 2),
    NIE_WAGER_C(714, 6, 0),
    NIE_WAGER_D(714, 6, 5);

    private static final double[] RISK_SLOPES = {.5, -.5, .45, .4, -.4, .35, .35, -.3, .3, .25, .25, -.2};

    final int rows;
    final int covariates;

    /** So many of the first covariates are the moderators. */
    final int moderators;

    Benchmark(int rows, int covariates, int moderators) {
        this.rows = rows;
        this.covariates = covariates;
        this.moderators = moderators;
    }

    String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The mean outcome without treatment. Nie and Wager state the mean of the two arms. */
    double control(double[] x) {
        return switch (this) {
            case RISK -> logistic(logit(x));
            case DENSE -> x[10] + x[11];
            case MARKERS -> x[50] + x[70];
            case CORNER3 -> x[5] + x[6];
            case NIE_WAGER_A -> wave(x) + 2 * (x[2] - 0.5) * (x[2] - 0.5) + x[3] + 0.5 * x[4] - effect(x) / 2;
            case NIE_WAGER_B -> Math.max(0, Math.max(x[0] + x[1], x[2])) + Math.max(0, x[3] + x[4]) - effect(x) / 2;
            case NIE_WAGER_C -> 2 * softplus(x[0] + x[1] + x[2]) - effect(x) / 2;
            case NIE_WAGER_D -> (Math.max(0, x[0] + x[1] + x[2]) + Math.max(0, x[3] + x[4]) - effect(x)) / 2;
        };
    }

    double effect(double[] x) {
        return switch (this) {
            case RISK -> logistic(logit(x) - 0.55) - control(x);
            case DENSE ->
                0.11
                        * IntStream.range(0, moderators)
                                .mapToDouble(j -> j % 2 == 0 ? x[j] : -x[j])
                                .sum();
            case MARKERS -> 0.037 * Vectors.sum(x, 0, moderators);
            case CORNER3 -> x[0] > 0 && x[1] > 0 && x[2] > 0 ? 0.75 : 0;
            case NIE_WAGER_A -> (x[0] + x[1]) / 2;
            case NIE_WAGER_B -> x[0] + softplus(x[1]);
            case NIE_WAGER_C -> 1;
            case NIE_WAGER_D -> Math.max(0, x[0] + x[1] + x[2]) - Math.max(0, x[3] + x[4]);
        };
    }

    double propensity(double[] x) {
        return switch (this) {
            case NIE_WAGER_A -> Math.max(0.1, Math.min(0.9, wave(x)));
            case NIE_WAGER_C -> logistic(-x[1] - x[2]);
            case NIE_WAGER_D -> 1 / (1 + StrictMath.exp(-x[0]) + StrictMath.exp(-x[1]));
            default -> 0.5;
        };
    }

    boolean isObservational() {
        return this == NIE_WAGER_A || this == NIE_WAGER_C || this == NIE_WAGER_D;
    }

    /** One row's covariates. The markers come in blocks of 20, with a correlation of 0.2 within each. */
    double[] draw(Random random) {
        double[] x = Vectors.of(covariates, j -> this == NIE_WAGER_A ? random.nextDouble() : random.nextGaussian());
        if (this != MARKERS) {
            return x;
        }
        double[] blocks = Vectors.of(covariates / 20, block -> random.nextGaussian());
        return Vectors.of(covariates, j -> Math.sqrt(0.8) * x[j] + Math.sqrt(0.2) * blocks[j / 20]);
    }

    double outcome(double mean, Random random) {
        return this == RISK ? (random.nextDouble() < mean ? 1 : 0) : mean + random.nextGaussian();
    }

    private static double logit(double[] x) {
        return -2 + Vectors.dot(RISK_SLOPES, Arrays.copyOf(x, RISK_SLOPES.length));
    }

    private static double wave(double[] x) {
        return StrictMath.sin(Math.PI * x[0] * x[1]);
    }

    private static double logistic(double value) {
        return 1 / (1 + StrictMath.exp(-value));
    }

    private static double softplus(double value) {
        return StrictMath.log1p(StrictMath.exp(value));
    }
}
