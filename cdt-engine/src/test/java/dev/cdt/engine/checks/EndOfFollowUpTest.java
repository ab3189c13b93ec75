package dev.cdt.engine.checks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EndOfFollowUpTest {
    private static final int ROWS = 2_000;

    private static double draw(String kind, double score, SplittableRandom random) {
        double normal = score + random.nextGaussian();
        return switch (kind) {
            case "lognormal" -> Math.exp(normal / 2);
            case "shifted" -> 5 + score + random.nextExponential();
            case "capped" -> Math.min(6, 5 + normal);
            case "capped wait" -> Math.min(2, Math.exp(score / 2) * random.nextExponential());
            case "points" -> Math.rint(Math.max(0, Math.min(27, 20 + 5 * normal)));
            default -> Math.max(0, normal);
        };
    }

    /** The covariate moves the outcome by up to three deviations. */
    @ParameterizedTest
    @ValueSource(strings = {"lognormal", "shifted", "capped", "capped wait", "points", "mostly 0"})
    void aPrognosticCovariateIsNoStatus(String kind) {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 40; trial++) {
            int rows = trial % 2 == 0 ? 200 : ROWS;
            double shift = random.nextDouble(3);
            double[] arms = Vectors.of(rows, row -> random.nextInt(2));
            Column outcome = Column.numeric(
                    "y", Vectors.of(rows, row -> draw(kind, (row % 3 == 0 ? -shift : 0) + arms[row], random)));
            EndOfFollowUp ends = new EndOfFollowUp(outcome, arms, List.of());
            assertThat(ends.sign(row -> row % 3 == 0)).isEmpty();
            assertThat(ends.sign(row -> row % 3 != 0)).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "one length, PILE",
        "a range, WINDOW",
        "a last visit, CEILING",
        "a closing date, CEILING",
        "from 0, END",
        "at random,"
    })
    void eachKindOfEndLeavesItsSign(String kind, EndOfFollowUp.Sign sign) {
        SplittableRandom random = new SplittableRandom(2);
        double[] entry = Vectors.of(ROWS, row -> random.nextInt(1400));
        double[] due = Vectors.of(ROWS, row -> 60 * random.nextExponential());
        double[] followed = Vectors.of(ROWS, row -> switch (kind) {
            case "one length" -> Math.min(36, 200 * random.nextExponential());
            case "a range" -> random.nextDouble(18, 48);
            case "a last visit" -> 36 + random.nextGaussian();
            case "a closing date" -> Math.min(48 - entry[row] / 30.4, 200 * random.nextExponential());
            case "from 0" -> random.nextDouble(48);
            default -> 50 * random.nextExponential();
        });
        EndOfFollowUp ends = new EndOfFollowUp(
                Column.numeric("y", Vectors.of(ROWS, row -> Math.rint(10 * Math.min(due[row], followed[row])) / 10)),
                Vectors.of(ROWS, row -> row % 2),
                List.of(Column.dates("entry", entry)));
        assertThat(ends.sign(row -> followed[row] < due[row])).isEqualTo(Optional.ofNullable(sign));
        assertThat(ends.side(row -> followed[row] > due[row])).as("the events").isEmpty();
    }
}
