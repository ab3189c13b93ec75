package dev.cdt.learn.forest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.RandomTables;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tries to break the short cuts: coarse bins, and histograms and labels that a child inherits. */
class HistogramsTest {
    private final SplittableRandom random = new SplittableRandom(1);

    @Test
    void aGridKeepsTheOrderOfCodesAndKnowsWhereEachBinStarts() {
        for (int trial = 0; trial < 300; trial++) {
            int span = random.nextInt(1 << random.nextInt(1, 17));
            int low = random.nextInt(1, Character.MAX_VALUE - span + 2);
            int bins = trial % 2 == 0 ? 16 : random.nextInt(4, Grid.MOST_BINS + 1);
            Grid grid = Grid.over(low, low + span, bins, random);
            int[] found = IntStream.rangeClosed(low, low + span).map(grid::bin).toArray();

            assertThat(found).isSorted().startsWith(1);
            assertThat(found[span]).isBetween(Math.min(span + 1, bins - 3), bins - 1);
            for (int bin = 1; bin <= found[span]; bin++) {
                assertThat(grid.bin(grid.firstCode(bin))).isEqualTo(bin);
                assertThat(grid.bin(grid.firstCode(bin + 1) - 1)).isEqualTo(bin);
            }
            assertThat(new int[] {grid.bin(0), grid.nearestBin(0), grid.nearestBin(1), grid.nearestBin(65_536)})
                    .containsExactly(0, 0, 1, found[span]);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void inheritedHistogramsAreThoseOfTheChildsOwnRows(boolean weighted) {
        Table table = Table.of(IntStream.range(0, 12)
                .mapToObj(j -> Column.numeric(
                        "x" + j,
                        random.doubles(800)
                                .map(x -> x < 0.01 * j ? Double.NaN : x)
                                .toArray()))
                .toList());
        Sample sample = Sample.of(table, RandomTables.noise(800, random));
        sample = weighted ? sample.withWeights(random.doubles(800, 0.2, 3).toArray()) : sample;
        ForestData data = new ForestData(sample, new double[0], 1, Workers.of(1));
        Subsample draw = new Subsample(data, 0.5);
        draw.draw(random);
        Root root = new Root(data, draw, random);
        root.node.labels(0);
        root.node.labels(11);

        Node smaller = new Node(root.rows, root.binned);
        smaller.place(1, 0, 30, 0);
        smaller.inherit(root.node);
        root.node.place(2, 30, 200, 0);
        root.node.subtract(smaller);
        root.node.regrid(3, Grid.over(1, 1500, data.bins, random));

        for (Node child : new Node[] {smaller, root.node}) {
            for (int slot = 0; slot < 12; slot++) {
                long[] labels = new long[data.bins];
                long[] weights = new long[data.bins];
                for (int i = child.from; i < child.to; i++) {
                    int bin = child.grids[slot].bin(data.codes[root.binned.features[slot]][draw.splitting[i]]);
                    labels[bin] += root.rows.labels[i];
                    weights[bin] += root.rows.fixedWeights[i];
                }
                assertThat(cells(child.labels(slot), root.binned.firstCell(slot)))
                        .isEqualTo(labels);
                if (weighted) {
                    assertThat(cells(child.weights(slot), root.binned.firstCell(slot)))
                            .isEqualTo(weights);
                }
            }
        }
    }

    private static long[] cells(long[] group, int first) {
        return Arrays.copyOfRange(group, first, first + 16);
    }

    /** On fixed edges, a forest of weak single splits would give at most 15 values. */
    @Test
    void weakCutsDoNotGatherAtTheSameEdges() {
        Table table = Table.of(Column.numeric("x", random.doubles(400).toArray()));
        double[] predicted = HonestForest.regression(Sample.of(table, RandomTables.noise(400, random)))
                .withMinLeaf(99)
                .predict(table, Context.builder().build());

        assertThat(Arrays.stream(predicted).distinct().count()).isGreaterThan(150);
    }

    /** Beside the huge step, the small one counts as rounding until the rows are labelled again. A few trees stop early. */
    @Test
    void aSmallStepIsFoundBehindAHugeOne() {
        double[] x = random.doubles(4000).toArray();
        double[] side = random.ints(4000, 0, 2).asDoubleStream().toArray();
        double[] outcome = IntStream.range(0, 4000)
                .mapToDouble(row -> (x[row] < 0.3 ? 0 : 1) + 1e5 * side[row])
                .toArray();
        Table table = Table.of(Column.numeric("x", x), Column.numeric("side", side));
        Table probes = Table.of(Column.numeric("x", 0.28, 0.32), Column.numeric("side", 0, 0));
        double[] predicted = HonestForest.regression(Sample.of(table, outcome))
                .withTrees(20)
                .withFeaturesPerNode(2)
                .predict(probes, Context.builder().build());

        assertThat(predicted[1] - predicted[0]).isBetween(0.7, 1.1);
    }

    /** Bins that were even over the 150 or so values would hold 0 and 1 together. */
    @Test
    void aStepAmongTheCommonValuesOfASkewedCountIsFound() {
        double[] counts = random.doubles(5000)
                .map(u -> Math.floor(u < 0.03 ? 1e6 * u : 4 * u))
                .toArray();
        double[] truth = Arrays.stream(counts).map(count -> count == 1 ? 1 : 0).toArray();
        Table table = Table.of(
                Column.numeric("count", counts),
                Column.numeric("a", RandomTables.noise(5000, random)),
                Column.numeric("b", RandomTables.noise(5000, random)));
        double[] predicted = HonestForest.regression(
                        Sample.of(table, Vectors.plus(truth, RandomTables.noise(5000, random))))
                .withTrees(100)
                .outOfBag(Context.builder().build());

        double[] errors = Vectors.minus(predicted, truth);
        assertThat(Vectors.dot(errors, truth) / Arrays.stream(truth).sum()).isBetween(-0.25, 0.1);
    }

    @Test
    void everyFeatureIsTriedEquallyOftenAndWithAnyOther() {
        Table table = Table.of(IntStream.range(0, 12)
                .mapToObj(j -> Column.numeric("x" + j, random.doubles(20).toArray()))
                .toList());
        ForestData data = new ForestData(Sample.of(table, new double[20]), new double[0], 1, Workers.of(1));
        BinnedFeatures binned = new BinnedFeatures(data, new Subsample(data, 0.5), new int[20]);
        int[] pairs = new int[12 * 12];
        for (int tree = 0; tree < 13_200; tree++) {
            binned.load(random);
            pairs[12 * binned.features[4] + binned.features[5]]++;
        }
        // 100 of each ordered pair, within four standard errors.
        for (int pair = 0; pair < pairs.length; pair++) {
            assertThat(pairs[pair]).isBetween(pair % 13 == 0 ? 0 : 60, pair % 13 == 0 ? 0 : 140);
        }
    }
}
