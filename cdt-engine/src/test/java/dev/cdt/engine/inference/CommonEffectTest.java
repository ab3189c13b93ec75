package dev.cdt.engine.inference;

import static dev.cdt.engine.inference.InferenceTest.independent;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.cdt.api.spi.Estimate;
import dev.cdt.api.sums.ArmSpread;
import dev.cdt.api.sums.ArmTotals;
import dev.cdt.engine.estimand.Correlations;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommonEffectTest {
    private static final int TRIALS = 3000;

    /** The mean of some scores with their weights, as aipw sums it. */
    private static Estimate mean(double[] scores, double[] weights) {

        List<ArmTotals> units = IntStream.range(0, scores.length)
                .mapToObj(row -> {
                    ArmTotals unit = new ArmTotals();
                    unit.add(1, scores[row], weights[row]);
                    unit.add(0, 0, weights[row]);
                    return unit;
                })
                .toList();
        ArmTotals whole = new ArmTotals();
        units.forEach(whole::merge);
        ArmSpread spread = new ArmSpread(whole, true);
        units.forEach(spread::add);
        return spread.estimate();
    }

    private static double byScores(List<Estimate> groups) {
        return new CommonEffect().p(groups, independent(groups.size()));
    }

    /** Subgroups of unequal size and spread, in which only a share of the rows are noisy. */
    private static List<Estimate> draw(
            SplittableRandom random, int groups, double noisy, double weighting, double shift) {
        return IntStream.range(0, groups)
                .mapToObj(group -> mean(
                        Vectors.of(
                                6 + 5 * group,
                                row -> shift * (group % 2)
                                        + (1 + group % 3)
                                                * (random.nextDouble() < noisy ? 1 : 0.05)
                                                * random.nextGaussian()),
                        Vectors.of(6 + 5 * group, row -> Math.exp(weighting * random.nextGaussian()))))
                .toList();
    }

    private static double rejections(int trials, DoubleSupplier p) {
        return DoubleStream.generate(p)
                        .limit(trials)
                        .filter(value -> value < 0.05)
                        .count()
                / (double) trials;
    }

    @ParameterizedTest
    @CsvSource({"2, 1, 0", "3, 0.5, 0", "8, 1, 0", "8, 0.5, 0", "8, 0.25, 0", "8, 1, 0.7"})
    void theScoreTestHoldsItsLevel(int groups, double noisy, double weighting) {
        SplittableRandom random = new SplittableRandom(1);
        // A subgroup with two or three noisy rows can say little, so the test is cautious there.
        assertThat(rejections(TRIALS, () -> byScores(draw(random, groups, noisy, weighting, 0))))
                .isBetween(0.02, 0.07);
    }

    @Test
    void theScoreTestFindsADifference() {
        SplittableRandom random = new SplittableRandom(2);
        assertThat(rejections(300, () -> byScores(draw(random, 8, 0.5, 0, 1)))).isGreaterThan(0.9);
    }

    @Test
    void deviatesHoldTheLevelWithFewDegreesOfFreedom() {
        SplittableRandom random = new SplittableRandom(3);
        assertThat(rejections(
                        TRIALS,
                        () -> CommonEffect.byDeviates(
                                IntStream.range(0, 9)
                                        .mapToObj(group ->
                                                Vectors.of(3 + group, row -> (1 + group % 3) * random.nextGaussian()))
                                        .map(sample -> Estimate.of(
                                                        Figures.mean(sample),
                                                        Math.sqrt(Figures.covariance(sample, sample) / sample.length))
                                                .withDegreesOfFreedom(sample.length - 1))
                                        .toList(),
                                independent(9))))
                .isBetween(0.03, 0.07);
    }

    @Test
    void inLargeSubgroupsBothAgreeWithCochransQ() {
        SplittableRandom random = new SplittableRandom(4);
        List<Estimate> groups = IntStream.range(0, 4)
                .mapToObj(group -> mean(
                        Vectors.of(50_000, row -> (1 + group) * random.nextGaussian()), Vectors.of(50_000, row -> 1)))
                .toList();
        EqualEffectsTest test = EqualEffectsTest.of(groups, independent(4), CommonEffect::byDeviates)
                .orElseThrow();
        assertThat(test.p()).isCloseTo(test.pChiSquared(), withinPercentage(0.1));
        assertThat(byScores(groups)).isCloseTo(test.pChiSquared(), withinPercentage(0.1));
    }

    @Test
    void twoCorrelatedSubgroupsGetTheNormalTestOfTheirDifference() {
        List<Estimate> pair = List.of(Estimate.of(1.959964 * Math.sqrt(0.16), 0.3), Estimate.of(0, 0.5));
        assertThat(CommonEffect.byDeviates(pair, new double[][] {{1, 0.6}, {0.6, 1}}))
                .isCloseTo(0.05, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"15, 6", "100, 3"})
    void theLevelHoldsWhenEveryClusterSpansTheSubgroups(int clusters, int groups) {
        SplittableRandom random = new SplittableRandom(5);
        assertThat(rejections(TRIALS, () -> {
                    double[] shared = Vectors.of(clusters, cluster -> random.nextGaussian());
                    List<double[]> scores = IntStream.range(0, groups)
                            .mapToObj(group -> Vectors.of(
                                    clusters, cluster -> shared[cluster] + (1 + group % 2) * random.nextGaussian()))
                            .toList();
                    double[][] products = scores.stream()
                            .map(a -> Vectors.of(groups, b -> Figures.covariance(a, scores.get(b))))
                            .toArray(double[][]::new);
                    List<Estimate> means = scores.stream()
                            .map(each -> mean(each, Vectors.of(clusters, cluster -> 1)))
                            .toList();
                    return EqualEffectsTest.of(means, Correlations.toCorrelation(products), new CommonEffect())
                            .orElseThrow()
                            .p();
                }))
                .isBetween(0.03, 0.07);
    }

    @Test
    void scoreSumsGiveTheErrorsAboutAnyEffect() {
        // About an effect of 0, the units' errors are their weighted scores: 0.5, 1 and -0.5.
        Estimate spread = mean(new double[] {1, 4, -2}, new double[] {2, 1, 1});
        double distance = spread.effect();
        assertThat(spread.scoreSums().orElseThrow().variance(distance)).isCloseTo(1.5, within(1e-12));
        assertThat(spread.scoreSums().orElseThrow().concentration(distance)).isCloseTo(1.125 / 2.25, within(1e-12));
    }
}
