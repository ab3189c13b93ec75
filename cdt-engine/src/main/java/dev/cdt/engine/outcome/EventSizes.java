package dev.cdt.engine.outcome;

import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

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
        double[] outcome = study.outcome();
        double[] weights = study.weights();
        int[] events = Vectors.rowsWhere(outcome.length, row -> outcome[row] != 0);
        double[] sizes = Vectors.select(outcome, events);
        return new EventSizes(
                lightness(weights, events),
                lightness(weights, Vectors.rowsWhere(outcome.length, row -> outcome[row] == 0)),
                events.length < ENOUGH_SIZES
                        ? Double.NaN
                        : Vectors.mean(Vectors.product(sizes, sizes), Vectors.select(weights, events)));
    }

    /** Kish's effective number takes any row to weigh Σw² / Σw. This is that over the most that one of these rows weighs. */
    private static double lightness(double[] weights, int[] rows) {
        return rows.length < ENOUGH_WEIGHTS
                ? 1
                : Math.max(
                        1,
                        Vectors.mean(weights, weights)
                                / Arrays.stream(rows)
                                        .mapToDouble(row -> weights[row])
                                        .max()
                                        .orElseThrow());
    }
}
