package dev.cdt.engine.arms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Journal;
import dev.cdt.learn.rows.Vectors;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClippingTest {
    private static final List<String> NAMES = List.of("none", "a", "b");

    @Test
    void stopsOnlyWhereRaisingAChanceMovesAnEffect() {
        Journal journal = new Journal();
        assertThat(Clipping.apply(table(0.001), NAMES, 0.01, List.of(), journal)
                        .chances()
                        .get(2)[2])
                .isEqualTo(0.01);
        assertThat(journal.warnings()).singleElement().asString().contains("In 1 row");

        assertThatThrownBy(() -> Clipping.apply(table(1), NAMES, 0.01, List.of(), journal))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("arm \"b\"", "--target overlap");
        Clipping.apply(table(1), NAMES, 0.01, List.of("overlap"), journal);
        assertThat(journal.warnings()).last().asString().contains("was waived");
    }

    /** The third row is in arm b, against the odds, and has this residual. */
    private static ScoreTable table(double residual) {
        int rows = 300;
        Study study = Study.of(
                Table.of(Column.numeric("x", Vectors.of(rows, row -> row))),
                Vectors.of(rows, row -> Math.min(1, row % 3)),
                Vectors.of(rows, row -> row == 2 ? residual : row % 2 * 2 - 1));
        double[] third = Vectors.of(rows, row -> 1.0 / 3);
        return new ScoreTable(
                study,
                IntStream.range(0, rows).map(row -> row % 3).toArray(),
                List.of(third, third, Vectors.of(rows, row -> row == 2 ? 0.001 : third[row])),
                Collections.nCopies(3, new double[rows]));
    }
}
