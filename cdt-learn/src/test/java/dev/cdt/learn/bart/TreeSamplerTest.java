package dev.cdt.learn.bart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** One tree on a 4 by 3 grid, whose posterior can be summed exactly over every possible tree. */
class TreeSamplerTest {
    private static final int ROWS = 72;
    private static final int[] LEVELS = {4, 3};
    private static final TreePrior PRIOR = new TreePrior(1, 0.9, 0.7, 7);
    private static final double LEAF_VARIANCE = 0.6;

    private final int[][] x = new int[2][ROWS];
    private final double[] y = new double[ROWS];
    private final double[] precisions = new double[ROWS];

    /** Sums over subtrees of prior times likelihood: alone, times the leaf count, and times each row's mean. */
    private static final class Sums {
        double mass;
        double leaves;
        final double[] means = new double[ROWS];
    }

    @Test
    void matchesTheExactPosterior() {
        SplittableRandom random = Seed.of(1).random();
        for (int row = 0; row < ROWS; row++) {
            x[0][row] = row % 4;
            x[1][row] = row / 4 % 3;
            y[row] = (x[0][row] > 1 ? 0.8 : 0) - 0.3 * x[1][row] + random.nextGaussian();
            precisions[row] = random.nextDouble(0.2, 1.5);
        }
        Sums exact = sum(new int[] {0, 0}, LEVELS, 0);

        Table table = Table.of(column("a", x[0]), column("b", x[1]));
        Ensemble tree = new Ensemble(Cuts.of(table, Workers.of(1)), PRIOR, random, Workers.of(1));
        double[] errors = y.clone();
        double[] ones = DoubleStream.generate(() -> 1).limit(ROWS).toArray();
        int draws = 1_000_000;
        double leaves = 0;
        double[] means = new double[ROWS];
        for (int draw = 0; draw < draws; draw++) {
            tree.sweep(errors, ones, precisions, LEAF_VARIANCE);
            leaves += (double) tree.leafCount() / draws;
            for (int row = 0; row < ROWS; row++) {
                means[row] += tree.fit(row) / draws;
            }
        }

        assertThat(leaves).isCloseTo(exact.leaves / exact.mass, within(0.03));
        for (int row = 0; row < ROWS; row++) {
            assertThat(means[row]).isCloseTo(exact.means[row] / exact.mass, within(0.015));
            assertThat(errors[row] + tree.fit(row)).isCloseTo(y[row], within(1e-8));
        }
    }

    private Sums sum(int[] from, int[] to, int depth) {
        int[] rows = IntStream.range(0, ROWS)
                .filter(row -> x[0][row] >= from[0] && x[0][row] < to[0] && x[1][row] >= from[1] && x[1][row] < to[1])
                .toArray();
        Sums sums = new Sums();
        if (rows.length < PRIOR.minLeaf()) {
            return sums;
        }
        double splits = PRIOR.base() * Math.pow(1 + depth, -PRIOR.power());
        double precision = 1 / LEAF_VARIANCE
                + Arrays.stream(rows).mapToDouble(row -> precisions[row]).sum();
        double mean =
                Arrays.stream(rows).mapToDouble(row -> precisions[row] * y[row]).sum() / precision;
        sums.mass = (1 - splits) * Math.exp(precision * mean * mean / 2) / Math.sqrt(precision * LEAF_VARIANCE);
        sums.leaves = sums.mass;
        for (int row : rows) {
            sums.means[row] = sums.mass * mean;
        }
        for (int axis = 0; axis < 2; axis++) {
            for (int cut = from[axis] + 1; cut < to[axis]; cut++) {
                int[] lowEnd = to.clone();
                int[] highStart = from.clone();
                lowEnd[axis] = cut;
                highStart[axis] = cut;
                Sums low = sum(from, lowEnd, depth + 1);
                Sums high = sum(highStart, to, depth + 1);
                double prior = splits / 2 / (to[axis] - from[axis] - 1);
                sums.mass += prior * low.mass * high.mass;
                sums.leaves += prior * (low.leaves * high.mass + low.mass * high.leaves);
                for (int row : rows) {
                    sums.means[row] += prior * (low.means[row] * high.mass + low.mass * high.means[row]);
                }
            }
        }
        return sums;
    }

    private static Column column(String name, int[] values) {
        return Column.numeric(name, Arrays.stream(values).asDoubleStream().toArray());
    }
}
