package dev.cdt.engine.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClippingTest {
    private static final List<String> NAMES = List.of("none", "a", "b");

    @Test
    void stopsOnlyWhereRaisingAChanceMovesAnEffect() {
        Journal journal = new Journal();
        Clipping slight = new Clipping(table(0.001), 0.01);
        assertThat(slight.scores().propensities(2)[2]).isEqualTo(0.01);
        assertThat(slight.causes(NAMES, journal)).isEmpty();
        assertThat(journal.warnings()).singleElement().asString().contains("In 1 row");
        assertThat(new Clipping(table(1), 0.01).causes(NAMES, journal))
                .singleElement()
                .asString()
                .contains("arm \"b\"", "--target overlap");
    }

    /** The third row is in arm b, against the odds, and has this residual. */
    private static Scores table(double residual) {
        int rows = 300;
        Study study = Study.of(
                Table.of(Column.numeric("x", Vectors.of(rows, row -> row))),
                Vectors.of(rows, row -> Math.min(1, row % 3)),
                Vectors.of(rows, row -> row == 2 ? residual : row % 2 * 2 - 1));
        double[] third = Vectors.of(rows, row -> 1.0 / 3);
        return Scores.ofArms(
                study,
                IntStream.range(0, rows).map(row -> row % 3).toArray(),
                new double[][] {third, third, Vectors.of(rows, row -> row == 2 ? 0.001 : third[row])},
                () -> new double[3][rows]);
    }
}
