package dev.cdt.engine.inference;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.outcome.EventSizes;
import dev.cdt.engine.outcome.GroupReports;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Intervals where a group's own rows say little of its variance, in many simulated trials. */
class ThinGroupsTest {
    private static Study trial(int rows, IntToDoubleFunction outcome) {
        return Study.of(
                Table.of(Column.numeric("x", new double[rows])),
                Vectors.of(rows, row -> row % 2),
                Vectors.of(rows, outcome));
    }

    private static GroupReports reports(Study study, int[] rows, boolean events, boolean binary) {
        Scores scores =
                Scores.of(study, Vectors.of(study.rowCount(), row -> 0.5), () -> new double[2][study.rowCount()]);
        return GroupReports.ofScores(
                scores,
                ArmScores.observed(study),
                new Groups(List.of(Rule.of()), true, events),
                rows,
                binary,
                EventSizes.of(study),
                Estimand.DIFFERENCE);
    }

    private static double coverage(Stream<Reported> reports, double truth) {
        List<Bounds> intervals = reports.map(Reported::bounds)
                .filter(each -> !Double.isNaN(each.lower()))
                .toList();
        assertThat(intervals).hasSizeGreaterThan(700);
        return intervals.stream()
                        .filter(each -> each.lower() <= truth && truth <= each.upper())
                        .count()
                / (double) intervals.size();
    }

    /** One treated row in 50 spends a lognormal amount, and one control in 500. */
    @Test
    void anOutcomeThatIsMostlyZeroGetsAnIntervalThatCovers() {
        SplittableRandom random = new SplittableRandom(1);
        List<Study> trials = Stream.generate(() -> trial(
                        600,
                        row -> random.nextDouble() < (row % 2 == 1 ? 0.02 : 0.002)
                                ? Math.exp(random.nextGaussian())
                                : 0))
                .limit(1200)
                .toList();
        Function<Boolean, Double> covered = widened -> coverage(
                trials.stream()
                        .map(study -> reports(study, Vectors.allRows(600), widened, false)
                                .subgroups()
                                .get(0)),
                0.018 * Math.exp(0.5));
        assertThat(covered.apply(true)).isGreaterThan(0.94);
        assertThat(covered.apply(false)).isLessThan(0.88);
    }

    /** All events are kept, and one in ten of the other rows. The first 60 rows of each trial have few events. */
    @Test
    void ratesFromSampledRowsGetAnIntervalThatCovers() {
        SplittableRandom random = new SplittableRandom(2);
        Stream<Reported> reports = Stream.generate(() -> {
            Study study = trial(400, row -> {
                double rate = row % 2 == 1 ? 0.03 : 0.01;
                return random.nextDouble() < rate / (rate + (1 - rate) / 10) ? 1 : 0;
            });
            double[] outcome = study.outcome();
            return reports(
                            study.withWeights(Vectors.of(400, row -> outcome[row] == 1 ? 1 : 10)),
                            Vectors.allRows(60),
                            true,
                            true)
                    .subgroups()
                    .get(0);
        });
        assertThat(coverage(reports.limit(1000), 0.02)).isBetween(0.935, 0.985);
    }

    /** Seven clusters of 20 rows, whose effects differ. The first is held out. */
    @Test
    void aLoneHeldOutClusterBorrowsAVarianceThatCovers() {
        SplittableRandom random = new SplittableRandom(3);
        Stream<Reported> reports = Stream.generate(() -> {
            double[] effects = Vectors.of(7, cluster -> 5 + random.nextGaussian());
            Study study = trial(140, row -> row % 2 * effects[row / 20] + random.nextGaussian())
                    .withClusters(IntStream.range(0, 140).map(row -> row / 20).toArray());
            return LoneCluster.report(
                            reports(study, Vectors.allRows(20), false, false),
                            reports(study, IntStream.range(20, 140).toArray(), false, false),
                            0)
                    .orElseThrow();
        });
        assertThat(coverage(reports.limit(1000), 5)).isBetween(0.935, 0.97);
    }
}
