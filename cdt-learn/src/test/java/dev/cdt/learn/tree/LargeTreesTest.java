package dev.cdt.learn.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.forest.HonestForest;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** So many rows that a node's columns, and a forest's rows, are shared out. */
class LargeTreesTest {
    private static final int ROWS = 70_000;
    private static final SplittableRandom RANDOM = new SplittableRandom(1);
    private static final double[] X = RANDOM.doubles(ROWS).toArray();

    /** The last column repeats the second, and lies in another task. */
    private static final Table TABLE = Table.of(IntStream.range(0, 6)
            .mapToObj(j -> Column.numeric(
                    "x" + j, j == 1 || j == 5 ? X : RANDOM.doubles(ROWS).toArray()))
            .toList());

    private static final double[] Y =
            Vectors.of(ROWS, row -> (X[row] < 0.3 ? 2 : 0) + (TABLE.column("x4").get(row) < 0.6 ? 1 : 0));

    private static List<Rule> leaves(int threads) {
        Workers workers = Workers.of(threads);
        return new TreeGrower(RankedTable.of(TABLE, workers), workers)
                .grow(Y, Vectors.ones(ROWS), TreeLimits.of(3, 2, 1))
                .leafRules();
    }

    @Test
    void theBestSplitOfAllColumnsWinsAndTheEarlierWinsATie() {
        assertThat(leaves(3)).isEqualTo(leaves(1)).hasSize(4).allSatisfy(rule -> {
            assertThat(rule.conditions()).extracting(Condition::feature).containsExactly("x1", "x4");
            assertThat(rule.conditions().get(0).threshold()).isCloseTo(0.3, within(1e-3));
        });
    }

    @Test
    void aForestPredictsEveryRowAlikeOnAnyThreads() {
        HonestForest forest =
                HonestForest.regression(Sample.of(TABLE, Y)).withTrees(20).withMinLeaf(200);
        double[] predicted =
                forest.outOfBag(Context.builder().workers(Workers.of(3)).build());
        double[] errors = Vectors.minus(predicted, Y);

        assertThat(predicted)
                .isEqualTo(
                        forest.outOfBag(Context.builder().workers(Workers.of(1)).build()));
        assertThat(Vectors.dot(errors, errors) / ROWS).isLessThan(0.01);
    }
}
