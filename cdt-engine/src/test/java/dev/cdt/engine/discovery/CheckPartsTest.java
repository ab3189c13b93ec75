package dev.cdt.engine.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.evidence.Cells;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SortedRows;
import dev.cdt.learn.rules.SplitTree;
import dev.cdt.testsupport.Trial;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parts of the check, against brute force and against what must hold in any data. */
class CheckPartsTest {
    private static final int ROWS = 120;
    private static final int[] ALL = Vectors.allRows(ROWS);

    static LongStream seeds() {
        return LongStream.rangeClosed(1, 8);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void cellsGiveTheDifferenceInDifferencesAndClustersAddUpToThem(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        double[] values = random.doubles(ROWS, 1000, 1010).toArray();
        double[] weights = random.doubles(ROWS, 0.1, 5).toArray();
        Cells cells = new Cells(values, weights, Vectors.of(ROWS, row -> row % 2), 2, Sides.of(row -> row < 50, ALL));
        double[] means = Vectors.of(4, cell -> {
            int[] own = Vectors.rowsWhere(ROWS, row -> (row < 50 ? 0 : 2) + row % 2 == cell);
            return Vectors.mean(Vectors.select(values, own), Vectors.select(weights, own));
        });
        assertThat(cells.contrast()).isCloseTo(means[1] - means[0] - (means[3] - means[2]), within(1e-9));
        assertThat(cells.fewestRows()).isEqualTo(25);
        Collection<Cells.Cluster> clusters =
                cells.byCluster(random.ints(ROWS, 0, 9).toArray());
        assertThat(clusters.stream()
                        .map(cluster -> cluster.shares)
                        .reduce(Vectors::plus)
                        .orElseThrow())
                .containsExactly(new double[] {1, 1, 1, 1}, within(1e-9));
        assertThat(clusters.stream()
                        .map(cluster -> cluster.errors)
                        .reduce(Vectors::plus)
                        .orElseThrow())
                .containsExactly(new double[4], within(1e-9));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aContrastIgnoresTheUnitAndChangesSignWithTheSides(long seed) {
        Study study = Trial.simulate(seed, ROWS, 3, 1, x -> 0).study();
        double[] y = study.outcome();
        Sides sides = Sides.of(Condition.lessThan("x3", 0), study.covariates(), ALL);
        double z = Contrast.ofMeans(study, y).z(sides);
        assertThat(z).isLessThan(-3);
        assertThat(Contrast.ofMeans(study, Vectors.of(ROWS, row -> 1e6 + 50 * y[row]))
                        .z(sides))
                .isCloseTo(z, within(1e-6));
        assertThat(Contrast.ofMeans(study, y).z(new Sides(sides.right(), sides.left())))
                .isCloseTo(-z, within(1e-9));
        assertThat(Contrast.ofMeans(study, y).z(Sides.of(row -> row < 2, ALL))).isZero();
    }

    /** Rows that are all copies within a cluster would multiply the variance by four, if the clusters were ignored. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void underTheNullAContrastOfEffectsIsStandardNormal(int copies) {
        int[] rows = IntStream.range(0, ROWS * copies).map(row -> row / copies).toArray();
        double[] deviates = Vectors.of(1500, seed -> {
            Scores scores = Draw.of(seed, ROWS, 1, x -> 1).scores().select(rows);
            Study study = copies == 1 ? scores.study() : scores.study().withClusters(rows);
            return Contrast.ofEffects(Scores.of(study, scores.propensities(1), () ->
                            new double[][] {scores.predictions(0), scores.predictions(1)}))
                    .z(Sides.of(Condition.lessThan("x1", 0.3), study.covariates(), Vectors.allRows(rows.length)));
        });
        assertThat(Arrays.stream(deviates).average().orElseThrow()).isCloseTo(0, within(0.08));
        assertThat(Vectors.dot(deviates, deviates) / deviates.length).isBetween(0.85, 1.1);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void takingOutTheTrueEffectsLeavesTheContrastOfNoEffect(long seed) {
        ToDoubleFunction<double[]> effect = x -> x[0] < 0 ? 3 : 0;
        Draw draw = Draw.of(seed, ROWS, 1, effect);
        Sides sides = Sides.of(Condition.lessThan("x1", 0), draw.table(), ALL);
        assertThat(draw.contrast().z(sides)).isGreaterThan(4);
        assertThat(draw.contrast().less(draw.teacher(effect).values).z(sides))
                .isCloseTo(Draw.of(seed, ROWS, 1, x -> 0).contrast().z(sides), within(1e-9));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void sortedRowsAgreeWithTheConditionAtEveryCut(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Column column = Column.numeric("x", Vectors.of(ROWS, row -> row % 7 == 0 ? Double.NaN : random.nextInt(20)));
        int[] rows = Vectors.rowsWhere(ROWS, row -> row % 3 > 0);
        SortedRows sorted = new SortedRows(column, rows);
        Condition condition = Condition.lessThan("x", 9.5).withMissing(seed % 2 == 0);
        double[] sums = sorted.leftSums(condition, row -> row);
        double[] posterior = sorted.logPosterior(condition, 15, cut -> 0);
        int[] cuts =
                IntStream.range(1, sorted.present.length).filter(sorted::canCut).toArray();
        assertThat(cuts.length + 1L)
                .isEqualTo(Arrays.stream(column.select(rows).toArray())
                        .filter(Double::isFinite)
                        .distinct()
                        .count());
        for (int cut : cuts) {
            Condition moved = sorted.move(condition, cut);
            Sides sides = Sides.of(moved, Table.of(column), rows);
            assertThat(sorted.cutOf(moved)).isEqualTo(cut);
            assertThat(sums[cut]).isEqualTo(Arrays.stream(sides.left()).sum());
            assertThat(Double.isFinite(posterior[cut])).isEqualTo(sides.smaller() >= 15);
        }
        assertThat(Arrays.stream(posterior).max().orElseThrow()).isEqualTo(posterior[sorted.cutOf(condition)]);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void placementMovesAThresholdToTheStepButKeepsEnoughRows(long seed) {
        Draw draw = Draw.of(seed, 400, 1, x -> 0);
        RowEffects exact = draw.teacher(x -> x[0] < 0.2 ? 0 : 5);
        Condition placed = new Placement(exact, 15).place(Draw.stump("x1", 0)).condition();
        assertThat(Rule.of(placed).rows(draw.table()))
                .isEqualTo(Rule.of(Condition.lessThan("x1", 0.2)).rows(draw.table()));
        Condition bounded = new Placement(draw.teacher(x -> x[0] < 1.5 ? 0 : 5), 80)
                .place(Draw.stump("x1", 0.5))
                .condition();
        assertThat(Sides.of(bounded, draw.table(), draw.all()).right()).hasSizeBetween(80, 90);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void proposalsAreTheLargestGainsOfEachKindThatAreAllowed(long seed) {
        Draw draw = Draw.of(seed, 400, 1, x -> 0);
        RowEffects teacher = draw.teacher(x -> 3 * x[0] - x[1]);
        SplitTree student = SplitTree.split(Condition.atLeast("x1", 0), Draw.stump("x1", 1), Draw.stump("x2", 0));
        List<Proposals.Proposal> best = new Proposals(student, teacher, name -> true, 15).best(draw.all(), 6);
        assertThat(best)
                .extracting(Proposals.Proposal::condition)
                .containsExactly(Condition.atLeast("x1", 0).negate(), Condition.lessThan("x2", 0));
        Sides sides = Sides.of(best.get(0).condition(), draw.table(), draw.all());
        assertThat(best.get(0).gain())
                .isCloseTo(
                        squares(teacher, sides.left()) + squares(teacher, sides.right()) - squares(teacher, draw.all()),
                        within(1e-8));
        assertThat(best.get(1).gain()).isPositive();
        assertThat(new Proposals(student, teacher, name -> true, 15).best(draw.all(), 1))
                .isEqualTo(best.subList(0, 1));
        assertThat(new Proposals(student, teacher, "x2"::equals, 15).best(draw.all(), 6))
                .isEqualTo(best.subList(1, 2));
        assertThat(new Proposals(student, teacher, name -> true, 201).best(draw.all(), 6))
                .isEmpty();
    }

    private static double squares(RowEffects effects, int[] rows) {
        double[] values = Vectors.select(effects.values, rows);
        double mean = Arrays.stream(values).average().orElseThrow();
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSplitIsTestedAtTheStepInTheTeachersDirectionAndPaysForEveryFeature(long seed) {
        Draw draw = Draw.of(seed, 600, 0.5, x -> x[0] < 0.3 ? 3 : 0);
        Proposals.Proposal right = new Proposals.Proposal(Condition.lessThan("x1", 0), 1);
        SplitTest test = SplitTest.of(right, draw.observed(), draw.contrast(), draw.all(), 15);
        assertThat(test.condition().threshold()).isCloseTo(0.3, within(0.1));
        assertThat(test.logP()).isLessThan(-20).isGreaterThan(SearchSize.logP(test.z()) + Math.log(3 * 10));

        RowEffects alone =
                new RowEffects(Table.of(draw.table().column("x1")), draw.observed().values, draw.observed().weights);
        assertThat(SplitTest.of(right, alone, draw.contrast(), draw.all(), 15).logP())
                .isCloseTo(test.logP() - Math.log(3), within(1e-9));

        SplitTest wrong = SplitTest.of(
                new Proposals.Proposal(right.condition(), -1), draw.observed(), draw.contrast(), draw.all(), 15);
        assertThat(wrong.z()).isZero();
        assertThat(wrong.logP()).isPositive();
    }
}
