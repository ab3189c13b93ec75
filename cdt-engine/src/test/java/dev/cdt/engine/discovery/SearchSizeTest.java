package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SortedRows;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SearchSizeTest {
    private static final int DRAWS = 40_000;
    private static final int MIN_ROWS = 15;

    private static SortedRows sorted(int rows, int values) {
        return new SortedRows(
                Column.numeric("x", Vectors.of(rows, row -> Math.floorDiv(row * values, rows))), Vectors.allRows(rows));
    }

    /** The share of null samples in which some cut's exact two-sample z passes that cut's bound. */
    private static double monteCarlo(int rows, int values, IntToDoubleFunction bound) {
        int size = rows / values;
        double[] limits = Vectors.of(
                values,
                k -> Math.min(k, values - k) * size < MIN_ROWS
                        ? Double.POSITIVE_INFINITY
                        : bound.applyAsDouble(k * size) * Math.sqrt((double) k * (values - k) / values));
        SplittableRandom random = new SplittableRandom(1);
        double[] sums = new double[values + 1];
        int passed = 0;
        for (int draw = 0; draw < DRAWS; draw++) {
            for (int k = 1; k <= values; k++) {
                sums[k] = sums[k - 1] + random.nextGaussian();
            }
            for (int k = 1; k < values; k++) {
                if (Math.abs(sums[k] - sums[values] * k / values) > limits[k]) {
                    passed++;
                    break;
                }
            }
        }
        return (double) passed / DRAWS;
    }

    /** The approximation is a bound that tightens in the tail, and most for fine steps. Simulation errs by about 4%. */
    @ParameterizedTest
    @CsvSource({"100, 100, 3.2", "500, 500, 3.4", "500, 20, 3.1", "500, 5, 2.7", "500, 2, 2.3"})
    void theCorrectedPValueIsTheChanceThatTheLargestDeviatePasses(int rows, int values, double z) {
        double claimed = Math.exp(SearchSize.logP(z) + SearchSize.logThresholds(sorted(rows, values), MIN_ROWS, z, 0));
        assertThat(monteCarlo(rows, values, cut -> z) / claimed).isBetween(0.85, 1.1);
    }

    @ParameterizedTest
    @CsvSource({"200, 200", "500, 20"})
    void sharingTheLevelInFavourOfBalancedCutsKeepsIt(int rows, int values) {
        SortedRows sorted = sorted(rows, values);
        double level = 0.02;
        IntToDoubleFunction bound = cut -> {
            double z = 2;
            for (double step = 2; step > 1e-4; step /= 2) {
                z += SearchSize.logP(z + step) + SearchSize.logThresholds(sorted, MIN_ROWS, z + step, cut)
                                > Math.log(level)
                        ? step
                        : 0;
            }
            return z;
        };
        assertThat(bound.applyAsDouble(rows / 2)).isLessThan(bound.applyAsDouble(rows / 10) - 0.3);
        assertThat(monteCarlo(rows, values, bound) / level).isBetween(0.8, 1.1);
    }

    @Test
    void missingValuesTripleTheSearch() {
        Column column = Column.numeric("x", Vectors.of(90, row -> row % 3 == 2 ? Double.NaN : row % 3));
        assertThat(SearchSize.logThresholds(new SortedRows(column, Vectors.allRows(90)), MIN_ROWS, 3, 0))
                .isCloseTo(Math.log(3), within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 1", "3, 3", "4, 7", "5, 15"})
    void categoriesCountTheirDivisionsInTwoWithMissingAsOne(int rows, int divisions) {
        Column column = Column.categorical("x", "a", "b", null, "c", "d");
        assertThat(SearchSize.logSets(column, Vectors.allRows(rows))).isCloseTo(Math.log(divisions), within(1e-12));
    }
}
