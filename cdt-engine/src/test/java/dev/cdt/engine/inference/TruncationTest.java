package dev.cdt.engine.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Bounds;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The corrections for selection against numerical integration. */
class TruncationTest {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    /** Simpson's rule for a power of x under a normal density, without its constant. */
    private static double integral(int power, double mean, double error, double from, double to) {
        double low = Math.max(from, mean - 30 * error);
        double step = (Math.min(to, mean + 30 * error) - low) / 20_000;
        double sum = 0;
        for (int k = 0; k <= 20_000; k++) {
            double x = low + k * step;
            sum += (k % 20_000 == 0 ? 1 : 2 + 2 * (k % 2))
                    * Math.pow(x, power)
                    * Math.exp(-Math.pow((x - mean) / error, 2) / 2);
        }
        return sum * step / 3;
    }

    /** The chance of a lower estimate than the one seen, given its range and that it is within reach of the effect. */
    private static double below(Truncation seen, double effect, double reach) {
        double from = Math.max(seen.estimate() + seen.lower(), effect - reach * seen.error());
        double to = Math.min(seen.estimate() + seen.upper(), effect + reach * seen.error());
        return integral(0, effect, seen.error(), from, seen.estimate()) / integral(0, effect, seen.error(), from, to);
    }

    @ParameterizedTest
    @CsvSource({"-1, Infinity", "-Infinity, 0.7", "-1.5, 2.5", "-6, 1"})
    void eachBoundPutsTheEstimateAtItsQuantile(double lower, double upper) {
        Truncation seen = new Truncation(3, lower, upper, 2, INFINITY);
        Bounds conditional = seen.conditional();
        assertThat(below(seen, conditional.lower(), INFINITY)).isCloseTo(0.975, within(1e-6));
        assertThat(below(seen, conditional.estimate(), INFINITY)).isCloseTo(0.5, within(1e-6));
        assertThat(below(seen, conditional.upper(), INFINITY)).isCloseTo(0.025, within(1e-6));

        // The simultaneous interval has already spent 0.005 of the 0.05.
        double tail = 0.045 / 0.995 / 2;
        Bounds hybrid = seen.hybrid(3.2);
        assertThat(below(seen, hybrid.lower(), 3.2)).isCloseTo(1 - tail, within(1e-6));
        assertThat(below(seen, hybrid.estimate(), 3.2)).isCloseTo(0.5, within(1e-6));
        assertThat(below(seen, hybrid.upper(), 3.2)).isCloseTo(tail, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"-1, Infinity", "-Infinity, 0.7", "-1.5, 2.5"})
    void theBiasIsTakenOffTwice(double lower, double upper) {
        double effect = 3;
        for (int step = 0; step < 2; step++) {
            double mean = integral(1, effect, 2, 3 + lower, 3 + upper) / integral(0, effect, 2, 3 + lower, 3 + upper);
            effect = 3 - (mean - effect);
        }
        assertThat(new Truncation(3, lower, upper, 2, INFINITY).debiased()).isCloseTo(effect, within(1e-6));
    }

    @Test
    void anEstimateFreeToBeAnythingKeepsItsTInterval() {
        Bounds bounds = new Truncation(3, -INFINITY, INFINITY, 2, 7).conditional();
        double margin = 2 * new TDistribution(7).inverseCumulativeProbability(0.975);
        assertThat(new double[] {bounds.lower(), bounds.estimate(), bounds.upper()})
                .containsExactly(new double[] {3 - margin, 3, 3 + margin}, within(1e-6));
    }

    @Test
    void atTheEndOfItsRangeOnlyTheSimultaneousIntervalIsLeft() {
        Truncation seen = new Truncation(3, 0, INFINITY, 2, INFINITY);
        assertThat(seen.conditional().lower()).isNaN();
        assertThat(new double[] {seen.hybrid(3).lower(), seen.hybrid(3).upper()})
                .containsExactly(new double[] {-3, 9}, within(1e-9));
    }

    /** With an error of 1 against 2, the rival moves with the winner by twice their correlation. */
    @ParameterizedTest
    @ValueSource(doubles = {-0.4, 0, 0.3, 0.8})
    void aWinnerIsConditionedOnTheRangeInWhichItWouldStillBeQuoted(double correlation) {
        double[][] matrix = {{1, correlation}, {correlation, 1}};
        DoubleFunction<Optional<Winner>> moved = shift ->
                Winner.among(List.of(Estimate.of(6 + shift, 1), Estimate.of(2 * correlation * shift, 2)), matrix, true);
        double[] range = {-INFINITY, INFINITY};
        for (int side = 0; side < 2; side++) {
            double inside = 0;
            double outside = 20.0 * (2 * side - 1);
            for (int halving = 0; halving < 30; halving++) {
                double middle = (inside + outside) / 2;
                if (moved.apply(middle).filter(won -> won.index() == 0).isPresent()) {
                    inside = middle;
                } else {
                    outside = middle;
                    range[side] = middle;
                }
            }
        }
        Truncation seen = new Truncation(6, range[0], range[1], 1, INFINITY);
        Bounds bounds = moved.apply(0).orElseThrow().conditional();
        assertThat(below(seen, bounds.lower(), INFINITY)).isCloseTo(0.975, within(1e-5));
        assertThat(below(seen, bounds.upper(), INFINITY)).isCloseTo(0.025, within(1e-5));
    }
}
