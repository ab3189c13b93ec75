package dev.cdt.learn.rank;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankTest {
    private static final double[] AWKWARD = {
        0.0, -0.0, 1, -1, Math.nextUp(1.0), Double.MIN_VALUE, -Double.MIN_VALUE, Double.MAX_VALUE, -Double.MAX_VALUE
    };

    /** Ties, neighbours, both zeros, values that differ only in their last 33 bits, and any finite bit pattern. */
    private static double finite(SplittableRandom random) {
        double any = Double.longBitsToDouble(random.nextLong());
        if (random.nextInt(4) == 0) {
            return Math.copySign(1 + random.nextDouble() * 0x1p-19, any);
        }
        return random.nextBoolean() && Double.isFinite(any) ? any : AWKWARD[random.nextInt(AWKWARD.length)];
    }

    @Test
    void theOrderIsThatOfAStableSortWithTheMissingLast() {
        SplittableRandom random = new SplittableRandom(1);
        for (int rows = 0; rows < 10_000; rows += rows < 200 ? 1 : 3000) {
            double[] values = new double[rows];
            // A NaN may have either sign.
            Arrays.setAll(
                    values,
                    row -> random.nextInt(6) == 0
                            ? Double.longBitsToDouble(-1L >>> random.nextInt(2))
                            : finite(random));
            RankedColumn ranked = new RankedColumn(Column.numeric("x", values));

            int[] sorted = IntStream.range(0, rows)
                    .boxed()
                    .sorted(Comparator.comparingDouble(row -> values[row] == 0 ? 0 : values[row]))
                    .mapToInt(Integer::intValue)
                    .toArray();
            assertThat(ranked.order).isEqualTo(sorted);
            assertThat((long) ranked.present)
                    .isEqualTo(Arrays.stream(values).filter(Double::isFinite).count());
        }
    }

    @Test
    void aMidpointSeparatesAnyTwoValues() {
        SplittableRandom random = new SplittableRandom(2);
        for (int trial = 0; trial < 5000; trial++) {
            double low = finite(random);
            double high = random.nextBoolean() ? Math.nextUp(low) : finite(random);
            if (low < high && Double.isFinite(high)) {
                double middle = Midpoint.of(low, high);
                assertThat(low < middle && middle <= high)
                        .as("%s between %s and %s", middle, low, high)
                        .isTrue();
            }
        }
        assertThat(Midpoint.of(-1, 4)).isEqualTo(1.5);
    }

    @Test
    void levelsAreMatchedByTheirExactLabels() {
        assertThat(Levels.positions(List.of("c", "A", "a", ""), List.of("a", "b", "c"), -7))
                .containsExactly(2, -7, 0, -7);
    }
}
