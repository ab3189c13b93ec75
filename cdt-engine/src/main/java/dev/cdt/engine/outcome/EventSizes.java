package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.OutcomeSums;

/**
 * What a whole study shows of its events, for a group that has too few to show it.
 *
 * @param lightEvents how many times lighter than a typical row every event is; 1 unless the rows without one were sampled
 * @param lightOthers the same, for the rows without an event
 * @param meanSquare of the outcomes that are not 0; NaN if there are few
 */
public record EventSizes(double lightEvents, double lightOthers, double meanSquare) {
    /** Another event would be heavier than the heaviest of so many less than once in twenty. */
    private static final int ENOUGH_WEIGHTS = 20;

    private static final int ENOUGH_SIZES = 5;

    public static EventSizes of(Study study) {
        return of(OutcomeSums.of(study));
    }

    /** Of some of a cohort's rows, or if that is a sample, of all that it was drawn from. */
    public static EventSizes of(Study rows, Cohort cohort) {
        return cohort.isSample() ? of(cohort.census().outcomes()) : of(rows);
    }

    private static EventSizes of(OutcomeSums sums) {
        return new EventSizes(
                lightness(sums, true),
                lightness(sums, false),
                sums.rows(true) < ENOUGH_SIZES ? Double.NaN : sums.meanSquare());
    }

    private static double lightness(OutcomeSums sums, boolean events) {
        // Equal weights must give 1 exactly, whatever their sums' rounding.
        double lightness = sums.lightness(events);
        return sums.rows(events) < ENOUGH_WEIGHTS || lightness < 1 + 1e-9 ? 1 : lightness;
    }
}
