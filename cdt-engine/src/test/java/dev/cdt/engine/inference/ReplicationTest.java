package dev.cdt.engine.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.inference.Replication.Verdict;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Figures;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplicationTest {
    private static List<Estimate> estimates(double error, double... effects) {
        return Arrays.stream(effects)
                .mapToObj(effect -> Estimate.of(effect, error))
                .toList();
    }

    private static Replication of(List<Estimate> earlier, List<Estimate> later) {
        return Replication.ofPartition(earlier, later, InferenceTest.independent(later.size()));
    }

    @Test
    void twoGroupsAreJudgedByTheirDifference() {
        List<Estimate> earlier = List.of(Estimate.of(0, 0.1), Estimate.of(1, 0.2));
        Replication same = of(earlier, List.of(Estimate.of(1, 3), Estimate.of(1 + 5 * 2.575829, 4)));
        assertThat(same.verdict()).isEqualTo(Verdict.AGREES);
        assertThat(same.p()).isCloseTo(0.01, within(1e-6));
        assertThat(of(earlier, estimates(0.1, 1, 0)).verdict()).isEqualTo(Verdict.CONTRADICTS);
        assertThat(of(earlier, estimates(1, 0, 1)).verdict()).isEqualTo(Verdict.UNCLEAR);
        assertThat(Replication.ofPartition(earlier, estimates(1, 0, 1.959964), new double[][] {{1, 0.5}, {0.5, 1}})
                        .p())
                .isCloseTo(0.05, within(1e-6));
    }

    @Test
    void anotherDifferenceThanTheEarlierOneIsNoAgreement() {
        assertThat(of(estimates(0.1, 0, 1, 2), estimates(0.1, 0, 0.2, 0)).p()).isCloseTo(1, within(1e-9));
    }

    @Test
    void aSlopeThatHoldsDoesNotHideAClearReversal() {
        assertThat(of(estimates(0.1, 0, 1, 9), estimates(0.1, 1, 0, 9)).verdict())
                .isEqualTo(Verdict.CONTRADICTS);
        assertThat(of(estimates(0.1, 0, 0.1, 9), estimates(0.1, 1, 0, 9)).verdict())
                .isEqualTo(Verdict.AGREES);
    }

    @Test
    void severalRulesPayForTheirNumberAndOneContradictionPrevails() {
        List<Estimate> earlier = estimates(0.1, 1, -1);
        assertThat(Replication.ofContrasts(earlier, estimates(1, 2.575829, 0)).p())
                .isCloseTo(1 - 0.99 * 0.99, within(1e-6));
        assertThat(Replication.ofContrasts(earlier, estimates(1, 2.1, 0)).verdict())
                .isEqualTo(Verdict.UNCLEAR);
        assertThat(Replication.ofContrasts(earlier, estimates(1, 9, 3)).verdict())
                .isEqualTo(Verdict.CONTRADICTS);
        assertThat(Replication.ofContrasts(earlier, estimates(Double.NaN, 9, 3)))
                .isEqualTo(Replication.UNTESTED);
    }

    /** The earlier rows show wide differences that are not there, and the groups are small, skewed and unequally noisy. */
    @Test
    void falseDifferencesAreSeldomSaidToAgree() {
        SplittableRandom random = new SplittableRandom(1);
        List<Verdict> verdicts = IntStream.range(0, 4000)
                .mapToObj(trial -> of(
                                estimates(0.2, Vectors.of(4, g -> random.nextGaussian())),
                                IntStream.range(0, 4)
                                        .mapToObj(g -> Vectors.of(
                                                10 + 10 * g, row -> (1 + g % 2) * (random.nextExponential() - 1)))
                                        .map(sample -> Estimate.of(
                                                        Figures.mean(sample),
                                                        Math.sqrt(Figures.covariance(sample, sample) / sample.length))
                                                .withDegreesOfFreedom(sample.length - 1))
                                        .toList())
                        .verdict())
                .toList();
        assertThat(Collections.frequency(verdicts, Verdict.AGREES) / 4000.0).isBetween(0.015, 0.035);
        assertThat(Collections.frequency(verdicts, Verdict.CONTRADICTS) / 4000.0)
                .isLessThan(0.05);
    }
}
