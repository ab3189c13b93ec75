package dev.cdt.engine.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.Tally;
import dev.cdt.engine.evidence.EvidenceParts;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FewEventsTest {
    private static final Estimate GIVEN = Estimate.of(0.123, 0.01);

    /** The treated rows come first, and in each arm the events do. */
    private static Study study(int treatedEvents, int treated, int controlEvents, int controls, double size) {
        int rows = treated + controls;
        return Study.of(
                Table.of(Column.numeric("x", new double[rows])),
                Vectors.of(rows, row -> row < treated ? 1 : 0),
                Vectors.of(
                        rows, row -> (row < treated ? row < treatedEvents : row - treated < controlEvents) ? size : 0));
    }

    private static Reported report(Study study, boolean binary) {
        Groups groups = new Groups(List.of(), true, true);
        Tally tally = Tally.of(
                groups, new ScoredRows(EvidenceParts.unadjusted(study), ArmScores.observed(study), groups, new int[0]));
        return new FewEvents(
                        tally,
                        tally.estimate(study.isClustered(), false),
                        binary,
                        study.isClustered(),
                        EventSizes.of(study),
                        group -> 0)
                .report(Groups.OVERALL, GIVEN);
    }

    /** Examples of Newcombe (1998), by his method 10. */
    @ParameterizedTest
    @CsvSource({
        "9, 10, 3, 10, 0.1705, 0.8090",
        "5, 56, 0, 29, -0.0381, 0.1926",
        "0, 10, 0, 20, -0.1611, 0.2775",
        "10, 10, 0, 20, 0.6791, 1"
    })
    void fewEventsGetTheObservedRatesAndNewcombesInterval(int a, int m, int b, int n, double lower, double upper) {
        Bounds bounds = report(study(a, m, b, n, 1), true).bounds();
        assertThat(new double[] {bounds.lower(), bounds.estimate(), bounds.upper()})
                .containsExactly(new double[] {lower, (double) a / m - (double) b / n, upper}, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"10, true", "9, false", "90, true", "91, false"})
    void theEstimatorStandsWithTenEventsAndTenRowsWithoutOneInEachArm(int events, boolean stands) {
        assertThat(report(study(50, 100, events, 100, 1), true).estimate().effect())
                .isCloseTo(stands ? GIVEN.effect() : 0.5 - events / 100.0, within(1e-12));
    }

    @Test
    void copiesOfARowInOneClusterAreWorthThatRow() {
        Study study = study(7, 200, 3, 200, 1);
        int[] copied = IntStream.range(0, 2000).map(row -> row / 5).toArray();
        Bounds once = report(study, true).bounds();
        Bounds copies = report(study.select(copied).withClusters(copied), true).bounds();
        assertThat(new double[] {copies.lower(), copies.upper()})
                .containsExactly(new double[] {once.lower(), once.upper()}, within(3e-4));
    }

    @Test
    void anArmWithFewPurchasesGetsTheVarianceOfAboutFourMore() {
        Estimate estimate = report(study(30, 100, 2, 200, 50), false).estimate();
        assertThat(estimate.effect()).isEqualTo(GIVEN.effect());
        assertThat(estimate.standardError()).isCloseTo(Math.hypot(0.01, Math.sqrt(3.84) * 50 / 200), within(1e-12));
        assertThat(report(study(0, 100, 0, 200, 50), false).estimate().standardError())
                .isNaN();
    }
}
