package dev.cdt.engine.outcome;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.engine.estimand.Bounds;
import dev.cdt.testsupport.Reference;
import org.junit.jupiter.api.Test;

class RateTest {
    private static Rate rate(int events, int rows) {
        return new Rate((double) events / rows, rows);
    }

    @Test
    void differencesMatchNewcombesIntervals() {
        assertThat(Reference.json("strata.json").get("newcombe")).hasSize(3).allSatisfy(given -> {
            Bounds bounds = rate(
                            given.get("treatedEvents").asInt(),
                            given.get("treated").asInt())
                    .minus(rate(
                            given.get("controlEvents").asInt(),
                            given.get("control").asInt()));
            assertThat(bounds.lower()).isCloseTo(given.get("lower").asDouble(), within(1e-8));
            assertThat(bounds.upper()).isCloseTo(given.get("upper").asDouble(), within(1e-8));
        });
    }

    /** The example of Koopman (1984). */
    @Test
    void aRatioMatchesKoopmansInterval() {
        Bounds bounds = rate(36, 40).over(rate(16, 80)).orElseThrow();
        assertThat(bounds.lower()).isCloseTo(2.94, within(0.005));
        assertThat(bounds.upper()).isCloseTo(7.15, within(0.005));
    }

    /** With rare events in equal arms, the squared score statistic is 8 times the supposed ratio. */
    @Test
    void noEventsAgainstEightLeaveRoomForHalfTheRisk() {
        Bounds bounds = rate(0, 10_000).over(rate(8, 10_000)).orElseThrow();
        assertThat(bounds.lower()).isZero();
        assertThat(bounds.upper()).isCloseTo(3.8415 / 8, within(0.001));
        assertThat(rate(8, 100).over(rate(0, 100))).isEmpty();
    }
}
