package dev.cdt.engine.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HazardTest {
    private static final Context CONTEXT =
            Context.builder().workers(Workers.of(1)).build();

    private static double outlasts(Hazard.Odds odds, int row, int periods) {
        return IntStream.range(0, periods)
                .mapToDouble(period -> 1 / (1 + odds.of(row, period)))
                .reduce(1, (a, b) -> a * b);
    }

    /** The controls' times are 1, 2+, 3, 3, 4+ and 6+, and the second counts twice. The treated have 1, 1, 3+, 4 and 6+. */
    @Test
    void withoutCovariatesEachArmGetsItsKaplanMeierCurvesOfEventsAndOfCensoring() {
        Study study = Study.of(
                        Table.of(Column.numeric("x", new double[11])),
                        Vectors.of(11, row -> row < 6 ? 0 : 1),
                        new double[] {1, 2, 3, 3, 4, 6, 1, 1, 3, 4, 6})
                .withWeights(Vectors.of(11, row -> row == 1 ? 2 : 1));
        Times rows = new Times(study, new double[] {1, 0, 1, 1, 0, 0, 1, 1, 0, 1, 0});
        // Its periods end at 1, 3, 4 and 5.
        Grid grid = new Grid(rows, 5);
        Hazard.Odds event = new Hazard(rows, grid, Hazard.Exit.EVENT, CONTEXT).of(study);
        assertThat(Vectors.of(4, k -> outlasts(event, 0, k + 1)))
                .containsExactly(new double[] {6 / 7.0, 3 / 7.0, 3 / 7.0, 3 / 7.0}, within(1e-12));
        assertThat(Vectors.of(4, k -> outlasts(event, 6, k + 1)))
                .containsExactly(new double[] {0.6, 0.6, 0.3, 0.3}, within(1e-12));
        // A row that is censored at the time of an event was still followed then.
        Hazard.Odds lost = new Hazard(rows, grid, Hazard.Exit.CENSORING, CONTEXT).of(study);
        assertThat(Vectors.of(4, k -> outlasts(lost, 0, k + 1)))
                .containsExactly(new double[] {1, 4 / 6.0, 4 / 6.0, 2 / 6.0}, within(1e-12));
        assertThat(Vectors.of(4, k -> outlasts(lost, 6, k + 1)))
                .containsExactly(new double[] {1, 1, 2 / 3.0, 2 / 3.0}, within(1e-12));
    }

    /** Where x is 1 the hazard is 2 until time 0.4 and then 0.5. Where it is 0, those change places. */
    @Test
    void hazardsThatCrossAreFollowed() {
        SplittableRandom random = new SplittableRandom(1);
        int count = 8000;
        double[] x = Vectors.of(count, row -> row % 4 < 2 ? 0 : 1);
        double[] times = Vectors.of(count, row -> {
            double early = x[row] == 1 ? 2 : 0.5;
            double due = random.nextExponential();
            return due < 0.4 * early ? due / early : 0.4 + (due - 0.4 * early) * early;
        });
        Study study = Study.of(Table.of(Column.numeric("x", x)), Vectors.of(count, row -> row % 2), times);
        Times rows = new Times(study, Vectors.ones(count));
        Grid grid = new Grid(rows, 1.5);
        Hazard.Odds odds = new Hazard(rows, grid, Hazard.Exit.EVENT, CONTEXT).of(study);
        int early = (int) IntStream.range(0, grid.periods())
                .filter(period -> grid.mean(period) < 0.25)
                .count();
        assertThat(new double[] {
                    outlasts(odds, 0, early),
                    outlasts(odds, 2, early),
                    outlasts(odds, 0, grid.periods()),
                    outlasts(odds, 2, grid.periods())
                })
                .containsExactly(
                        new double[] {Math.exp(-0.125), Math.exp(-0.5), Math.exp(-2.4), Math.exp(-1.35)}, within(0.03));
    }
}
