package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Cells;
import dev.cdt.engine.evidence.EvidenceParts;
import dev.cdt.engine.evidence.Residuals;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CutsTest {
    private static final int ROWS = 240;
    private static final int[] ALL = Vectors.allRows(ROWS);

    /** The odd rows are treated. */
    private static Residuals residuals(Column column, IntToDoubleFunction effect) {
        SplittableRandom random = new SplittableRandom(1);
        return EvidenceParts.residuals(Study.of(
                Table.of(column),
                Vectors.of(ROWS, row -> row % 2),
                Vectors.of(ROWS, row -> row % 2 * effect.applyAsDouble(row) + 0.05 * random.nextGaussian())));
    }

    /** Each value is in both arms, since controls alone cannot show on which side of a step they are. */
    private static Column tiedWithGaps() {
        int[] values = new SplittableRandom(2).ints(ROWS / 2, 0, 40).toArray();
        return Column.numeric("x", Vectors.of(ROWS, row -> row / 2 % 7 == 0 ? Double.NaN : values[row / 2]));
    }

    private static Set<Integer> rows(IntPredicate meets) {
        return IntStream.range(0, ROWS).filter(meets).boxed().collect(Collectors.toSet());
    }

    /** The best cut must divide the rows as the effect does. */
    private static void assertFound(Column column, IntPredicate gains) {
        Residuals residuals = residuals(column, row -> gains.test(row) ? 1 : 0);
        Condition found = new Cuts(EvidenceParts.factor(column), residuals, ALL, new LeastSize(residuals.rows(), 10))
                .best(residuals.terms(residuals.rows().values()))
                .orElseThrow()
                .condition();
        assertThat(rows(found.on(Table.of(column)))).isIn(rows(gains), rows(gains.negate()));
    }

    @Test
    void aStepIsFoundWithTheMissingOnEitherSideOrAlone() {
        Column x = tiedWithGaps();
        assertFound(x, row -> x.get(row) < 15);
        assertFound(x, row -> x.get(row) >= 25);
        assertFound(x, x::isMissing);
    }

    @Test
    void categoriesThatGainAreGatheredWhateverTheirOrder() {
        Column site = Column.categorical(
                "site",
                IntStream.range(0, ROWS).map(row -> row / 2 % 6).toArray(),
                List.of("a", "b", "c", "d", "e", "f"));
        assertFound(site, row -> Set.of("a", "d", "f").contains(site.text(row)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 30})
    void theCandidatesAreEveryDivisionThatLeavesEnoughRowsAndFourOfEachArm(int minRows) {
        Column x = tiedWithGaps();
        Predicate<Set<Integer>> enough = side -> side.size() >= minRows
                && IntStream.range(0, 2)
                        .allMatch(arm ->
                                side.stream().filter(row -> row % 2 == arm).count() >= 4);
        Set<Set<Set<Integer>>> expected = new HashSet<>();
        for (int code = 0; code < 82; code++) {
            int threshold = code / 2;
            boolean missing = code % 2 == 0;
            IntPredicate left = row -> x.isMissing(row) ? missing : x.get(row) < threshold;
            if (enough.test(rows(left)) && enough.test(rows(left.negate()))) {
                expected.add(Set.of(rows(left), rows(left.negate())));
            }
        }
        List<Set<Set<Integer>>> offered = new ArrayList<>();
        for (SplitCandidates line : SplitCandidates.ofNumbers(
                x, ALL, new LeastSize(residuals(x, row -> 0).rows(), minRows))) {
            line.open().stream().forEach(cut -> {
                IntPredicate left = line.condition().apply(cut).on(Table.of(x));
                assertThat(rows(left))
                        .isEqualTo(Arrays.stream(line.order(), 0, cut).boxed().collect(Collectors.toSet()));
                offered.add(Set.of(rows(left), rows(left.negate())));
            });
        }
        assertThat(offered).hasSameSizeAs(expected).hasSameElementsAs(expected);
    }

    @Test
    void cellsGiveTheWeightedDifferenceInDifferencesAndEachClustersPartInItsError() {
        // On the left the arms' means are 2.5 and 7, and on the right 1 and 3.
        double[] values = {1, 3, 6, 8, 1, 1, 2, 6};
        double[] weights = {1, 3, 1, 1, 1, 1, 3, 1};
        double[] arms = {0, 0, 1, 1, 0, 0, 1, 1};
        Cells cells = new Cells(values, weights, arms, 2, Sides.of(row -> row < 4, Vectors.allRows(8)));
        assertThat(cells.contrast()).isCloseTo(4.5 - 2, within(1e-12));
        Cells.Cluster even =
                cells.byCluster(new int[] {0, 1, 0, 1, 0, 1, 0, 1}).iterator().next();
        assertThat(even.shares).containsExactly(0.25, 0.5, 0.5, 0.75);
        assertThat(even.errors).containsExactly(new double[] {-0.375, -0.5, 0, -0.75}, within(1e-12));
    }
}
