package dev.cdt.engine.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Seed;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class EvidenceTestTest {
    private static EvidenceTest of(double covariates, double risk, double teacher) {
        return new EvidenceTest(
                null,
                List.of(
                        new EvidenceTest.Source("covariates", 0.6, covariates),
                        new EvidenceTest.Source("risk", 0.1, risk),
                        new EvidenceTest.Source("teacher", 0.3, teacher)),
                null,
                null);
    }

    @Test
    void aSourcePaysForItsShareAndSourcesThatAgreePayNothing() {
        EvidenceTest lone = of(1, 1, 0.003);
        assertThat(lone.p()).isCloseTo(1 / 100.7, within(1e-12));
        assertThat(lone.adjusted(lone.sources().get(2))).isCloseTo(0.01, within(1e-12));
        assertThat(of(0.04, 0.04, 0.04).p()).isCloseTo(0.04, within(1e-12));
        assertThat(of(0, 1, 0).p()).isZero();
    }

    @Test
    void theCovariatesCutOnlyIfTheyPassAndTheWholeTestDoes() {
        SplittableRandom random = Seed.of(1).random();
        for (int trial = 0; trial < 5000; trial++) {
            double covariates = random.nextDouble();
            EvidenceTest test = of(covariates, random.nextDouble(), random.nextDouble());
            assertThat(covariates <= test.levelOfCovariates(0.2)).isEqualTo(covariates <= 0.2 && test.p() <= 0.2);
        }
    }
}
