package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdt.engine.evidence.Cells;
import dev.cdt.engine.evidence.PooledVariance;
import dev.cdt.engine.evidence.RobustVariance;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.Collection;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContrastTest {
    private static final int CLUSTERS = 400;
    private static final int SIZE = 6;
    private static final int ROWS = CLUSTERS * SIZE;

    @Test
    void withIndependentRowsBothVariancesAreTheTextbooks() {
        double[] values = {1, 2, 6, 0, 2, 4, 10};
        Cells cells = new Cells(
                values, Vectors.of(7, row -> 1), new double[7], 1, Sides.of(row -> row < 3, Vectors.allRows(7)));
        assertThat(cells.contrast()).isCloseTo(-1, within(1e-12));
        assertThat(RobustVariance.ofRows(cells).value()).isCloseTo(14.0 / 2 / 3 + 56.0 / 3 / 4, within(1e-12));
        assertThat(PooledVariance.ofRows(cells).value()).isCloseTo(70.0 / 5 * (1.0 / 3 + 1.0 / 4), within(1e-12));
        assertThat(PooledVariance.ofRows(cells).degrees()).isCloseTo(5, within(1e-12));
    }

    /** Rows have variance 1 of their own and 1 from their cluster, which cancels if it holds both arms or both sides. */
    @ParameterizedTest
    @CsvSource({"true, true, 7", "true, false, 1", "false, true, 1", "false, false, 1"})
    void withClustersBothVariancesMatchTheModels(boolean armByCluster, boolean sideByCluster, double perRow) {
        SplittableRandom random = new SplittableRandom(1);
        double[] shared = Vectors.of(CLUSTERS, cluster -> random.nextGaussian());
        int[] clusters = IntStream.range(0, ROWS).map(row -> row / SIZE).toArray();
        Cells cells = new Cells(
                Vectors.of(ROWS, row -> shared[clusters[row]] + random.nextGaussian()),
                Vectors.of(ROWS, row -> 1),
                Vectors.of(ROWS, row -> (armByCluster ? clusters[row] : row) % 2),
                2,
                Sides.of(
                        row -> (sideByCluster ? clusters[row] / 2 : armByCluster ? row : row / 2) % 2 == 0,
                        Vectors.allRows(ROWS)));
        Collection<Cells.Cluster> units = cells.byCluster(clusters);
        double truth = perRow * 16 / ROWS;
        assertThat(RobustVariance.ofClusters(cells, units).value()).isCloseTo(truth, withinPercentage(25));
        assertThat(PooledVariance.ofClusters(cells, units).value()).isCloseTo(truth, withinPercentage(25));
    }
}
