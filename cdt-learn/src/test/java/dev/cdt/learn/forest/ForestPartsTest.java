package dev.cdt.learn.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.learn.RandomTables;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ForestPartsTest {
    private static final int MIN_LEAF = 3;

    private final SplittableRandom random = new SplittableRandom(1);

    /** With no more values than bins, the histogram hides no split. */
    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void theHistogramFindsTheBestSplitThatIsAllowed(boolean causal, boolean weighted) {
        for (int trial = 0; trial < 40; trial++) {
            int rows = random.nextInt(200, 900);
            Table table = Table.of(
                    RandomTables.mixed(rows, random).column("tied"),
                    RandomTables.mixed(rows, random).column("gappy"),
                    Column.numeric(
                            "fifteen", random.ints(rows, 0, 15).asDoubleStream().toArray()));
            Sample sample = Sample.of(table, RandomTables.noise(rows, random));
            sample = weighted ? sample.withWeights(random.doubles(rows, 0.2, 3).toArray()) : sample;
            double[] treatment = random.ints(causal ? rows : 0, 0, 2)
                    .mapToDouble(z -> z - 0.5)
                    .toArray();
            ForestData data = new ForestData(sample, treatment, 1, Workers.of(1));
            Subsample draw = new Subsample(data, 0.5);
            draw.draw(random);
            int[] node = Arrays.copyOf(draw.splitting, draw.splittingCount);

            Criterion criterion = new Criterion(node, sample.target(), treatment, sample.weights());
            double best = 0;
            for (Column column : table.columns()) {
                for (double last : Arrays.stream(column.toArray()).distinct().toArray()) {
                    best = Math.max(best, criterion.gain(row -> column.get(row) <= last));
                    best = Math.max(best, criterion.gain(row -> column.get(row) <= last || column.isMissing(row)));
                }
            }
            assertThat(criterion.gain(rootSplit(data, draw))).isPositive().isCloseTo(best, within(1e-6 * best));
        }
    }

    private IntPredicate rootSplit(ForestData data, Subsample draw) {
        Root root = new Root(data, draw, random);
        CutScan scan = new CutScan(root.labels, data.isCausal(), data.weighted, MIN_LEAF);
        HistogramSplitter splitter = new HistogramSplitter(root.rows, root.binned, root.labels, scan);
        int features = data.codes.length;
        assertThat(splitter.search(root.node, random.nextInt(features), features, random))
                .isTrue();
        char[] codes = data.codes[root.binned.features[splitter.slot]];
        return row -> codes[row] == 0 ? splitter.missingLeft : codes[row] <= splitter.cut;
    }

    /** The criterion of Athey, Tibshirani and Wager (2019), written out. A regression has no treatment. */
    private static final class Criterion {
        private final int[] node;
        private final double[] treatment;
        private final double[] weights;
        private final double[] labels;

        Criterion(int[] node, double[] outcome, double[] treatment, double[] weights) {
            this.node = node;
            this.treatment = treatment;
            this.weights = weights;
            labels = new double[outcome.length];
            for (int row : node) {
                int[] arm = keep(node, other -> treatment.length == 0 || treatment[other] == treatment[row]);
                double residual = outcome[row] - mean(arm, outcome);
                labels[row] = treatment.length == 0 ? residual : residual * (treatment[row] - mean(node, treatment));
            }
        }

        /** 0 for a split that is not allowed. */
        double gain(IntPredicate left) {
            List<int[]> sides = List.of(keep(node, left), keep(node, left.negate()));
            return sides.stream().allMatch(this::isLargeEnough)
                    ? sides.stream()
                            .mapToDouble(side -> weight(side) * Math.pow(mean(side, labels), 2))
                            .sum()
                    : 0;
        }

        private boolean isLargeEnough(int[] side) {
            if (treatment.length == 0) {
                return side.length >= 0.05 * node.length;
            }
            int treated = keep(side, row -> treatment[row] > 0).length;
            return Math.min(treated, side.length - treated) >= MIN_LEAF && squares(side) >= 0.05 * squares(node);
        }

        private double squares(int[] rows) {
            double mean = Arrays.stream(rows)
                    .mapToDouble(row -> treatment[row])
                    .average()
                    .orElseThrow();
            return Arrays.stream(rows)
                    .mapToDouble(row -> Math.pow(treatment[row] - mean, 2))
                    .sum();
        }

        private double weight(int[] rows) {
            return Arrays.stream(rows).mapToDouble(row -> weights[row]).sum();
        }

        private double mean(int[] rows, double[] values) {
            return Arrays.stream(rows)
                            .mapToDouble(row -> weights[row] * values[row])
                            .sum()
                    / weight(rows);
        }

        private static int[] keep(int[] rows, IntPredicate test) {
            return Arrays.stream(rows).filter(test).toArray();
        }
    }

    @Test
    void aCutAmongThousandsOfValuesIsRefinedToTheStep() {
        for (int trial = 0; trial < 10; trial++) {
            Column x = Column.numeric("x", random.doubles(12_000).toArray());
            double step = random.nextDouble(0.1, 0.9);
            double[] outcome = Arrays.stream(x.toArray())
                    .map(value -> value < step ? 0 : 1)
                    .toArray();
            ForestData data = new ForestData(Sample.of(Table.of(x), outcome), new double[0], 1, Workers.of(1));
            Subsample draw = new Subsample(data, 0.5);
            draw.draw(random);
            IntPredicate left = rootSplit(data, draw);

            // A bin holds about 200 of the 3,000 rows.
            assertThat(Arrays.stream(draw.splitting, 0, draw.splittingCount)
                            .filter(row -> left.test(row) != (outcome[row] == 0))
                            .count())
                    .isLessThanOrEqualTo(2);
        }
    }

    @Test
    void aDrawDealsWholeClustersEvenlyIntoThreeParts() {
        int[] clusters = IntStream.range(0, 200)
                .map(row -> row < 40 ? row : random.nextInt(40))
                .toArray();
        Sample sample =
                Sample.of(RandomTables.mixed(200, random), new double[200]).withClusters(clusters);
        Subsample draw = new Subsample(new ForestData(sample, new double[0], 1, Workers.of(1)), 0.5);
        double[] filled = new double[40];
        for (int trial = 0; trial < 2000; trial++) {
            draw.draw(random);
            List<int[]> parts = List.of(
                    Arrays.copyOf(draw.splitting, draw.splittingCount),
                    Arrays.copyOf(draw.filling, draw.fillingCount),
                    Arrays.copyOf(draw.outOfBag, draw.outOfBagCount));
            List<Set<Integer>> dealt = parts.stream()
                    .map(part ->
                            Arrays.stream(part).mapToObj(row -> clusters[row]).collect(Collectors.toSet()))
                    .toList();
            assertThat(dealt.stream().map(Set::size)).containsExactly(10, 10, 20);
            assertThat(parts.stream().flatMapToInt(Arrays::stream).sorted().toArray())
                    .isEqualTo(IntStream.range(0, 200).toArray());
            dealt.get(1).forEach(cluster -> filled[cluster] += 1.0 / 2000);
        }
        // Four standard errors.
        assertThat(Arrays.stream(filled)).allSatisfy(share -> assertThat(share).isCloseTo(0.25, within(0.039)));
    }

    @Test
    void aNodeTriesAPoissonNumberOfFeatures() {
        FeatureDraw draw = new FeatureDraw(60, 9);
        double[] counts = IntStream.range(0, 4000)
                .mapToDouble(trial -> draw.count(random))
                .toArray();
        assertThat(Arrays.stream(counts)).allSatisfy(count -> assertThat(count).isBetween(1.0, 60.0));
        // Four standard errors.
        assertThat(Arrays.stream(counts).average().orElseThrow()).isCloseTo(9, within(0.19));
        assertThat(Arrays.stream(counts).map(k -> (k - 9) * (k - 9)).average().orElseThrow())
                .isCloseTo(9, within(0.83));
    }

    /** The last has more distinct values than there are codes. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 513, 100_000})
    void codesKeepTheOrderOfValuesAndAreTheSameForNewRows(int rows) {
        Column column = Column.numeric(
                "x",
                random.doubles(rows, -1, 1)
                        .map(x -> x > 0.9 ? Double.NaN : x > 0.8 ? 0 : x)
                        .toArray());
        char[] codes = new char[rows];
        ColumnCoder coder = new ColumnCoder(column, codes);
        assertThat(coder.encode(Table.of(column))).isEqualTo(codes);

        assertThat(IntStream.range(0, rows).allMatch(row -> (codes[row] == 0) == column.isMissing(row)))
                .isTrue();
        List<Integer> sorted = IntStream.range(0, rows)
                .filter(row -> !column.isMissing(row))
                .boxed()
                .sorted(Comparator.comparingDouble(column::get))
                .toList();
        assertThat(sorted.stream().map(row -> codes[row]).toList()).isSorted();
        long values = sorted.stream().map(column::get).distinct().count();
        assertThat(sorted.stream().map(row -> codes[row]).distinct().count())
                .isCloseTo(
                        values > Character.MAX_VALUE ? values / 2 : values,
                        within(values > Character.MAX_VALUE ? 2L : 0L));
        assertThat(coder.encode(Table.of(Column.numeric("x", -5, 5))))
                .containsExactly((char) 1, (char) coder.largestCode());
    }
}
