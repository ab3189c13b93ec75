package dev.cdt.engine.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.learn.rows.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;

/** The sums by cell against regressions on the rows themselves. */
class SlopesTest {
    private static final Shape TREND = new Shape(new double[] {0, 1, 2, 5}, 1, Shape.Kind.ALL);

    private static int cellOf(int row) {
        return row / 2 % 4;
    }

    private static final NormalDistribution NORMAL = new NormalDistribution();

    private static double x(int row) {
        return TREND.values()[cellOf(row)];
    }

    /** The odd rows are treated. */
    private static Study study(int rows, IntToDoubleFunction outcome) {
        return Study.of(
                Table.of(Column.numeric("x", Vectors.of(rows, SlopesTest::x))),
                Vectors.of(rows, row -> row % 2),
                Vectors.of(rows, outcome));
    }

    private static CellSums sums(Residuals residuals) {
        return new CellSums(
                SlopesTest::cellOf,
                4,
                residuals,
                Vectors.allRows(residuals.rows().count()));
    }

    private static SimpleRegression line(Study study, int arm) {
        SimpleRegression line = new SimpleRegression();
        double[] y = study.outcome();
        IntStream.range(0, y.length).filter(row -> row % 2 == arm).forEach(row -> line.addData(x(row), y[row]));
        return line;
    }

    private static double difference(Study study) {
        return line(study, 1).getSlope() - line(study, 0).getSlope();
    }

    /** Each row's influence on its arm's least-squares slope. */
    private static double[] influences(Study study) {
        List<SimpleRegression> lines = List.of(line(study, 0), line(study, 1));
        double[] y = study.outcome();
        return Vectors.of(
                y.length,
                row -> (x(row) - 2)
                        * (y[row] - lines.get(row % 2).predict(x(row)))
                        / lines.get(row % 2).getXSumSquares());
    }

    @Test
    void theSlopesDifferenceIsThatOfTwoRegressionsWithEachRowRepeatedByItsWeight() {
        SplittableRandom random = new SplittableRandom(1);
        double[] weights = Vectors.of(203, row -> 1 + random.nextInt(4));
        Study study = study(203, row -> 3 * x(row) + row % 2 * (1 + 0.4 * x(row)) + random.nextGaussian())
                .withWeights(weights);
        double[] y = study.outcome();
        List<SimpleRegression> lines = List.of(new SimpleRegression(), new SimpleRegression());
        for (int row = 0; row < y.length; row++) {
            for (int copy = 0; copy < weights[row]; copy++) {
                lines.get(row % 2).addData(x(row), y[row]);
            }
        }
        Residuals residuals = EvidenceParts.residuals(study);
        double[][] slopes = sums(residuals).slopes(TREND);
        assertThat(Vectors.dot(residuals.terms, Vectors.of(y.length, row -> slopes[row % 2][cellOf(row)])))
                .isCloseTo(lines.get(1).getSlope() - lines.get(0).getSlope(), within(1e-10));
    }

    @Test
    void thePooledVarianceIsEachArmsVarianceOverItsSumOfSquaresAndIsAFloor() {
        SplittableRandom random = new SplittableRandom(2);
        // The noise is least where the leverage is greatest, so the robust variance is the smaller.
        Study study = study(400, row -> (1 + row % 2) * (x(row) == 2 ? 3 : 0.5) * random.nextGaussian());
        double expected = Stream.of(line(study, 0), line(study, 1))
                .mapToDouble(line -> line.getTotalSumSquares() / 199 / line.getXSumSquares())
                .sum();
        CellSums sums = sums(EvidenceParts.residuals(study));
        assertThat(sums.pooled(sums.slopes(TREND))).isCloseTo(expected, withinPercentage(1e-8));
        assertThat(sums.variance(sums.slopes(TREND))).isCloseTo(expected, withinPercentage(1e-8));
    }

    @Test
    void noiseAtHighLeverageGetsWhitesVariance() {
        SplittableRandom random = new SplittableRandom(3);
        Study study = study(8000, row -> 0.3 * x(row) + (x(row) == 5 ? 4 : 1) * random.nextGaussian());
        double[] influences = influences(study);
        CellSums sums = sums(EvidenceParts.residuals(study));
        assertThat(sums.variance(sums.slopes(TREND)))
                .isCloseTo(Vectors.dot(influences, influences), withinPercentage(0.2))
                .isGreaterThan(1.5 * sums.pooled(sums.slopes(TREND)));
    }

    @Test
    void aStepRestsOnAboutTheRowsOfItsSmallerSideAndAFlatShapeOnNone() {
        Residuals residuals = EvidenceParts.residuals(study(1000, row -> row % 3));
        CellSums sums = new CellSums(row -> row < 10 ? 1 : 0, 2, residuals, Vectors.allRows(1000));
        // For a share q, that is n over the kurtosis: n q (1 - q) / (1 - 3 q (1 - q)).
        assertThat(sums.support(new double[] {0, 1})).isCloseTo(9.9 / (1 - 3 * 0.0099), within(1e-9));
        assertThat(sums.support(new double[] {7, 7})).isZero();
    }

    /** Without the floor that the pooled variance gives. */
    private static double clusterVariance(Study study) {
        int[] clusters = study.clusters();
        Residuals residuals = EvidenceParts.residuals(study);
        CellSums sums = sums(residuals);
        double[][] slopes = sums.slopes(TREND);
        int[] rows = IntStream.range(0, clusters.length)
                .boxed()
                .sorted(Comparator.comparingInt(row -> clusters[row]))
                .mapToInt(row -> row)
                .toArray();
        return new ClusterVariance(residuals, rows, row -> slopes[row % 2][cellOf(row)]).of(0);
    }

    /** Each cluster has 16 rows of one arm, four in each cell, and a slope of its own. */
    private static Study clustered(int clusters, double gain) {
        SplittableRandom random = new SplittableRandom(4);
        double[] own = Vectors.of(clusters, cluster -> random.nextGaussian());
        int[] ids = IntStream.range(0, 16 * clusters)
                .map(row -> row / 32 * 2 + row % 2)
                .toArray();
        return study(ids.length, row -> (own[ids[row]] + gain * (row % 2)) * x(row) + random.nextGaussian())
                .withClusters(ids);
    }

    /** The least-squares slope in each of an arm's clusters. */
    private static double[] clusterSlopes(Study study, int arm) {
        double[] y = study.outcome();
        return Vectors.of(study.clusterCount() / 2, k -> {
            SimpleRegression line = new SimpleRegression();
            IntStream.range(0, 16).map(i -> 32 * k + 2 * i + arm).forEach(row -> line.addData(x(row), y[row]));
            return line.getSlope();
        });
    }

    @Test
    void withoutASignalClustersGiveTheVarianceOfTheirOwnSlopesAboutZero() {
        Study study = clustered(40, 0);
        double expected = IntStream.range(0, 2)
                .mapToObj(arm -> clusterSlopes(study, arm))
                .mapToDouble(slopes -> Vectors.dot(slopes, slopes) / (20 * 20))
                .sum();
        assertThat(clusterVariance(study)).isCloseTo(expected, withinPercentage(1e-8));
    }

    @Test
    void aSignalThatIsMostOfTheVarianceGetsATTestOfTheClustersOwnSlopes() {
        Study study = clustered(20, 8);
        double variance = IntStream.range(0, 2)
                .mapToDouble(arm -> StatUtils.variance(clusterSlopes(study, arm)) / 10)
                .sum();
        double tail = new TDistribution(9).cumulativeProbability(-difference(study) / Math.sqrt(variance));
        assertThat(difference(study) / Math.sqrt(clusterVariance(study)))
                .isCloseTo(-NORMAL.inverseCumulativeProbability(tail), withinPercentage(1))
                .isCloseTo(StudentT.toNormal(difference(study) / Math.sqrt(variance), 9), within(1e-9));
    }

    @Test
    void aFamilyGivesTheWeightedHarmonicMeanOfItsShapesPValues() {
        SplittableRandom random = new SplittableRandom(5);
        Study study = study(400, row -> random.nextGaussian());
        byte[] cells = new byte[400];
        IntStream.range(0, 400).forEach(row -> cells[row] = (byte) cellOf(row));
        List<Shape> shapes = List.of(
                new Shape(TREND.values(), 3, Shape.Kind.ALL),
                new Shape(new double[] {0, 0, 1, 1}, 1, Shape.Kind.ALL),
                // A flat shape cannot be tested, and leaves its weight to the others.
                new Shape(new double[] {1, 1, 1, 1}, 4, Shape.Kind.ALL));
        Family family = new Family(cells, null, shapes, EvidenceParts.residuals(study), Vectors.allRows(400), 1);
        for (double[] z : new double[][] {{0.3, -1}, {-2.5, 2}, {1, 6}}) {
            double inverse = 0.75 / (2 * NORMAL.cumulativeProbability(-Math.abs(z[0])))
                    + 0.25 / (2 * NORMAL.cumulativeProbability(-Math.abs(z[1])));
            assertThat(family.logP(z, Shape.Kind.FIRST)).isCloseTo(-Math.log(inverse), within(0.004));
        }
        // Far past the underflow of a p-value, its logarithm is still that of Mills's ratio.
        assertThat(family.logP(new double[] {50, 0}, Shape.Kind.FIRST))
                .isCloseTo(-1250 + Math.log(2 / 0.75 / 50 / Math.sqrt(2 * Math.PI)), within(0.004));
    }
}
