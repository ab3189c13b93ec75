package dev.cdt.engine.estimand;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.rule.Rule;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.testsupport.Trial;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoredRowsTest {
    private static final int ROWS = 20_000;

    /** These are the figures in docs/spark.md. */
    @ParameterizedTest
    @CsvSource({"false, false, false, 20", "true, false, false, 28", "true, true, false, 44", "true, true, true, 48"})
    void aRowThatTravelsTakesFewBytes(boolean scored, boolean weighted, boolean clustered, int bytes)
            throws IOException {
        Study plain = Trial.simulate(1, ROWS, 3, 1, x -> 0).study();
        Study study = weighted ? plain.withWeights(Vectors.of(ROWS, row -> 1 + row % 2)) : plain;
        Study rows = clustered
                ? study.withClusters(
                        IntStream.range(0, ROWS).map(row -> row / 5).toArray())
                : study;
        ArmScores scores = scored ? ArmScores.of(rows, rows.outcome(), rows.outcome()) : ArmScores.observed(rows);
        ByteArrayOutputStream written = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(written)) {
            out.writeObject(new ScoredRows(rows, scores, new Groups(List.of(Rule.of()), true), Vectors.allRows(ROWS)));
        }
        assertThat((double) written.size() / ROWS).isCloseTo(bytes, within(0.5));
    }
}
