package dev.cdt.engine.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Correlations;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import dev.cdt.testsupport.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InferenceTest {
    private static final JsonNode ANSWERS = Reference.json("estimators.json");

    static double[][] independent(int groups) {
        return Correlations.toCorrelation(new double[groups][groups]);
    }

    @Test
    void theHeterogeneityTestMatchesTheReference() {
        List<Estimate> estimates = new ArrayList<>();
        ANSWERS.get("aipw")
                .forEach(group -> estimates.add(Estimate.of(
                        group.get("estimate").asDouble(), group.get("se").asDouble())));
        EqualEffectsTest test = EqualEffectsTest.of(estimates, independent(4), new CommonEffect())
                .orElseThrow();
        JsonNode answer = ANSWERS.get("heterogeneity_of_aipw");
        assertThat(test.statistic()).isCloseTo(answer.get("statistic").asDouble(), within(1e-8));
        assertThat(test.degreesOfFreedom()).isEqualTo(answer.get("df").asInt());
        assertThat(test.p()).isCloseTo(answer.get("p").asDouble(), withinPercentage(1e-6));
    }

    @Test
    void twoCorrelatedSubgroupsAreTestedByTheirDifference() {
        List<Estimate> pair = List.of(Estimate.of(1, 0.3), Estimate.of(0.2, 0.5));
        assertThat(EqualEffectsTest.of(pair, new double[][] {{1, 0.6}, {0.6, 1}}, new CommonEffect())
                        .orElseThrow()
                        .statistic())
                .isCloseTo(0.64 / (0.09 + 0.25 - 2 * 0.6 * 0.15), within(1e-12));
    }

    @Test
    void theTestHoldsItsLevelInSmallSubgroups() {
        SplittableRandom random = new SplittableRandom(1);
        double[] rejections = new double[2];
        for (int trial = 0; trial < 4000; trial++) {
            List<Estimate> estimates = IntStream.range(0, 8)
                    .mapToObj(group -> {
                        double[] sample = Vectors.of(15, row -> (1 + group % 3) * random.nextGaussian());
                        return Estimate.of(Figures.mean(sample), Math.sqrt(Figures.covariance(sample, sample) / 15))
                                .withDegreesOfFreedom(14);
                    })
                    .toList();
            EqualEffectsTest test = EqualEffectsTest.of(estimates, independent(8), new CommonEffect())
                    .orElseThrow();
            rejections[0] += test.p() < 0.05 ? 1 / 4000.0 : 0;
            rejections[1] += test.pChiSquared() < 0.05 ? 1 / 4000.0 : 0;
        }
        assertThat(rejections[0]).isBetween(0.035, 0.065);
        assertThat(rejections[1]).isGreaterThan(0.08);
    }

    @Test
    void theConditionalCorrectionMatchesTheReference() {
        assertThat(ANSWERS.get("winner_95")).hasSize(3);
        for (JsonNode answer : ANSWERS.get("winner_95")) {
            double winner = answer.get("winner").asDouble();
            Bounds bounds = new Truncation(
                            winner,
                            answer.get("runner_up").asDouble() - winner,
                            Double.POSITIVE_INFINITY,
                            answer.get("se").asDouble(),
                            Double.POSITIVE_INFINITY)
                    .conditional();
            assertThat(bounds.estimate())
                    .isCloseTo(answer.get("median_unbiased").asDouble(), within(1e-6));
            assertThat(bounds.lower()).isCloseTo(answer.get("lower").asDouble(), within(1e-6));
            assertThat(bounds.upper()).isCloseTo(answer.get("upper").asDouble(), within(1e-6));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, -1})
    void aWinnerNeedsALeadWhoseIntervalIsClearOfZero(int sign) {
        DoubleFunction<Optional<Winner>> by =
                lead -> Winner.among(List.of(Estimate.of(0, 3), Estimate.of(sign * lead, 4)), independent(2), sign > 0);
        assertThat(by.apply(0)).isEmpty();
        assertThat(by.apply(1.95 * 5)).isEmpty();
        Winner narrow = by.apply(1.961 * 5).orElseThrow();
        assertThat(narrow.index()).isEqualTo(1);
        assertThat(sign * narrow.hybrid().estimate()).isStrictlyBetween(0.0, 1.961 * 5);
        assertThat(narrow.conditional().estimate()).isNaN();
        assertThat(by.apply(60).orElseThrow().hybrid().estimate()).isCloseTo(sign * 60, within(1e-6));
    }

    /** One subgroup leads by a gap that is seldom clear, so that those which are quoted are the lucky ones. */
    @ParameterizedTest
    @CsvSource({"2, 0, 0, 10000", "2, 1.5, 0, 3000", "6, 3, 0, 2500", "6, 3, 0.6, 1200"})
    void bothCorrectionsCoverAmongTheWinnersThatAreQuoted(int groups, double gap, double correlation, int trials) {
        SplittableRandom random = new SplittableRandom(2);
        double[][] matrix = IntStream.range(0, groups)
                .mapToObj(a -> Vectors.of(groups, b -> a == b ? 1 : correlation))
                .toArray(double[][]::new);
        List<Winner> quoted = IntStream.range(0, trials)
                .mapToObj(trial -> {
                    double shared = Math.sqrt(correlation) * random.nextGaussian();
                    return Winner.among(
                            IntStream.range(0, groups)
                                    .mapToObj(g -> Estimate.of(
                                            (g == 0 ? gap : 0)
                                                    + shared
                                                    + Math.sqrt(1 - correlation) * random.nextGaussian(),
                                            1))
                                    .toList(),
                            matrix,
                            true);
                })
                .flatMap(Optional::stream)
                .toList();
        assertThat(quoted).hasSizeBetween(200, gap == 0 ? (int) (0.055 * trials) : trials);
        assertThat(coverage(quoted, Winner::hybrid, gap)).isGreaterThan(0.92);
        assertThat(coverage(quoted, Winner::conditional, gap)).isBetween(0.92, 0.98);
        assertThat(quoted)
                .allMatch(winner -> winner.hybrid().upper() - winner.hybrid().lower() < 7);
    }

    @Test
    void theCorrectionCoversWhenStandardErrorsRestOnAFewRows() {
        SplittableRandom random = new SplittableRandom(3);
        List<Winner> quoted = IntStream.range(0, 1000)
                .mapToObj(trial -> IntStream.range(0, 3)
                        .mapToObj(group ->
                                Vectors.of(5 + 2 * group, row -> (group == 0 ? 1.5 : 0) + random.nextGaussian()))
                        .map(sample -> Estimate.of(
                                        Figures.mean(sample),
                                        Math.sqrt(Figures.covariance(sample, sample) / sample.length))
                                .withDegreesOfFreedom(sample.length - 1))
                        .toList())
                .flatMap(estimates -> Winner.among(estimates, independent(3), true).stream())
                .toList();
        assertThat(quoted).hasSizeGreaterThan(300);
        assertThat(coverage(quoted, Winner::hybrid, 1.5)).isGreaterThan(0.92);
    }

    private static double coverage(List<Winner> winners, Function<Winner, Bounds> interval, double first) {
        return winners.stream()
                        .filter(winner -> {
                            double truth = winner.index() == 0 ? first : 0;
                            return interval.apply(winner).lower() <= truth
                                    && truth <= interval.apply(winner).upper();
                        })
                        .count()
                / (double) winners.size();
    }

    @Test
    void theRiskRatioHasKatzsInterval() {
        Bounds ratio = Bounds.riskRatio(
                        Estimate.of(0.1, 0.06).withArmMeans(ArmMeans.of(0.3, 0.2, 0.3 * 0.7 / 100, 0.2 * 0.8 / 100, 0)))
                .orElseThrow();
        assertThat(ratio.upper())
                .isCloseTo(1.5 * Math.exp(1.959964 * Math.sqrt(1 / 30.0 + 1 / 20.0 - 2 / 100.0)), within(1e-6));
    }

    @Test
    void holmMultipliesByTheTestsLeftAndNeverFalls() {
        double[] adjusted = Holm.adjust(List.of(
                Estimate.of(1.959964, 1),
                Estimate.of(2.575829, 1),
                Estimate.of(2.053749, 1),
                Estimate.of(1, Double.NaN)));
        assertThat(Arrays.copyOf(adjusted, 3)).containsExactly(new double[] {0.08, 0.03, 0.08}, within(1e-6));
        assertThat(adjusted[3]).isNaN();
    }

    @Test
    void criticalValuesMatchTheTables() {
        assertThat(StudentT.critical(4)).isCloseTo(2.776445105, within(1e-8));
        assertThat(StudentT.critical(2000)).isCloseTo(1.961150826, within(1e-8));
    }
}
