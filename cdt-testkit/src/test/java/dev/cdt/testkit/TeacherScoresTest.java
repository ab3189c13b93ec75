package dev.cdt.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.engine.result.TeacherScore;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TeacherScoresTest {
    private static final Map<String, String> QUICK = Map.of("grf.trees", "200", "selection.maxSeconds", "0.1");

    /** The step's variance is 100, of which a straight line explains three quarters. */
    @Test
    void aForestExplainsAStepAndALineLessOfIt() {
        TeacherScores scores = TeacherScores.of("rridge", QUICK);
        TeacherScore forest = scores.get("grf");
        TeacherScore line = scores.get("rridge");
        assertThat(forest.gain())
                .isCloseTo(100, within(3 * forest.gainStandardError()))
                .isGreaterThan(line.gain());
        assertThat(line.gain()).isCloseTo(75, within(3 * line.gainStandardError()));
        assertThat(line.calibration()).isCloseTo(1, within(0.2));
        assertThat(scores.toString()).containsSubsequence("Gain (SE)", "grf", "rridge", "stack");
    }

    @Test
    void aTeacherThatWasNotFittedIsAnError() {
        assertThatThrownBy(() -> TeacherScores.of("absent"))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("META-INF/services");
        assertThatThrownBy(() -> TeacherScores.of("script", QUICK))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("left out");
    }
}
