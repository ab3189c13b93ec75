package dev.cdt.learn.bart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.testsupport.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainTest {
    private static final int ROWS = 8;
    private static final double NOISE_GUESS = 8;

    private final SplittableRandom random = Seed.of(2).random();
    private final Cuts cuts =
            Cuts.of(Trial.simulate(3, ROWS, 3, 1, x -> 0).study().covariates(), Workers.of(1));

    @Test
    void recoversItsPriorWhenNoRowHasWeight() {
        assertDrawsFollowThePrior(0, false, new int[0]);
    }

    /** Geweke (2004): a chain whose data are redrawn from its own model at every step has the prior as its margin. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void keepsItsPriorWhenDataAreRedrawnFromTheModel(boolean byArm) {
        assertDrawsFollowThePrior(
                1, byArm, byArm ? IntStream.range(0, ROWS).map(row -> row / 4).toArray() : new int[0]);
    }

    @Test
    void clusterEffectsRecoverTheirPriorMedian() {
        ClusterEffects effects = new ClusterEffects(new int[] {0, 1, 2}, new double[] {1, 1, 1});
        int below = 0;
        for (int draw = 0; draw < 200_000; draw++) {
            effects.update(new double[3], new double[3], random);
            below += Math.sqrt(effects.variance()) < ClusterEffects.SCALE ? 1 : 0;
        }
        assertThat(below / 200_000.0).isCloseTo(0.5, within(0.02));
    }

    @Test
    void rHatMatchesItsFormula() {
        Moments low = new Moments(1);
        Moments high = new Moments(1);
        for (double value : new double[] {1, 2, 3}) {
            low.add(row -> value);
            high.add(row -> value + 2);
        }
        // Within: 1. Between the means: 2.
        assertThat(Moments.rHat(List.of(low, high))).isCloseTo(Math.sqrt(2.0 / 3 + 2), within(1e-12));
    }

    /** A row's effect and a treated row's mean. At any one row, a sum of trees is normal whatever their shapes. */
    private double[] directPriorDraw() {
        double mu = 2 * Math.tan(Math.PI * random.nextDouble()) * random.nextGaussian();
        double tau = random.nextGaussian() / 0.6745;
        return new double[] {random.nextGaussian() * tau, mu + Math.sqrt(0.5) * random.nextGaussian() * tau};
    }

    private static double shareWithin(List<double[]> draws, int quantity, double limit) {
        return (double) draws.stream()
                        .filter(draw -> Math.abs(draw[quantity]) < limit)
                        .count()
                / draws.size();
    }

    private void assertDrawsFollowThePrior(double weight, boolean byArm, int[] clusters) {
        Observations data = new Observations(
                new double[ROWS],
                IntStream.range(0, ROWS).map(row -> row % 2).toArray(),
                DoubleStream.generate(() -> weight).limit(ROWS).toArray(),
                clusters,
                NOISE_GUESS,
                1);
        Noise noise = new Noise(data, byArm);
        Ensemble baseline = new Ensemble(cuts, new TreePrior(3, 0.95, 2, 1), random, Workers.of(1));
        Ensemble moderator = new Ensemble(cuts, new TreePrior(2, 0.25, 3, 1), random, Workers.of(1));
        Chain chain = new Chain(data, baseline, moderator, noise, random);
        List<double[]> draws = new ArrayList<>();
        for (int step = 0; step < 500_000; step++) {
            Arrays.setAll(chain.errors, row -> noise.sd(row) * random.nextGaussian());
            chain.advance();
            draws.add(new double[] {chain.effect(0), chain.mean(1), noise.sd(0), noise.sd(1)});
        }

        List<double[]> direct =
                Stream.generate(this::directPriorDraw).limit(100_000).toList();
        for (double limit : new double[] {0.3, 1, 3}) {
            assertThat(shareWithin(draws, 0, limit)).isCloseTo(shareWithin(direct, 0, limit), within(0.01));
            // The chain leaves the Cauchy tail slowly, so this share is less exact.
            assertThat(shareWithin(draws, 1, limit)).isCloseTo(shareWithin(direct, 1, limit), within(0.04));
        }
        assertThat(shareWithin(draws, 2, NOISE_GUESS)).isCloseTo(0.9, within(0.01));
        assertThat(shareWithin(draws, 3, NOISE_GUESS)).isCloseTo(0.9, within(0.01));
    }
}
