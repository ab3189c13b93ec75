package dev.cdt.engine.checks;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The sharp edges that an end of follow-up leaves in times. Times of events thin out gradually, and so does an ordinary
 * outcome beside a covariate that predicts it. Evidence is minus the logarithm of a chance under such smoothness.
 *
 * @param cut the times that may be censored
 * @param events the others
 */
record Edges(Sorted cut, Sorted events) {
    static final int FEWEST_ROWS = 15;

    /** A covariate may multiply the odds of reaching a cap by this much, beyond its odds just below the cap. */
    private static final double PROGNOSTIC_ODDS = 10;

    /** Over a third of its interquartile range, a smooth density seldom falls to less than this share. */
    private static final double SMOOTH_FALL = 0.35;

    /** An edge is judged on at most so many rows, so that a large study does not make one of a steep slope. */
    private static final int ROWS_AT_AN_EDGE = 60;

    private static final double PILE_EVIDENCE = 10;
    private static final double WINDOW_EVIDENCE = 12;
    private static final double EDGE_EVIDENCE = 3;
    private static final double END_EVIDENCE = 7;

    private record Step(double time, double evidence) {}

    /** The rows tied at the longest time are nearly all censored, and those just short of it are not. */
    boolean pile() {
        double end = Math.max(cut.last(), events.last());
        int piled = cut.from(end);
        int strays = events.from(end);
        if (piled < FEWEST_ROWS || piled < 6 * strays) {
            return false;
        }
        Sorted all = cut.with(events);
        // A scale of a few points has no neighbourhood of its top.
        if (all.distinct() < 8) {
            return false;
        }
        double near = all.get(all.below(end) - Math.min(piled, ROWS_AT_AN_EDGE));
        int nearCut = cut.from(near) - piled;
        int nearEvents = events.from(near) - strays;
        // Fisher's noncentral test, by how many of these events could have been in the pile.
        double[] logs = Vectors.of(
                Math.min(piled, nearEvents) + strays + 1,
                k -> k < strays - nearCut
                        ? Double.NEGATIVE_INFINITY
                        : CombinatoricsUtils.binomialCoefficientLog(piled + strays, k)
                                + CombinatoricsUtils.binomialCoefficientLog(
                                        nearCut + nearEvents, nearEvents + strays - k)
                                - k * StrictMath.log(PROGNOSTIC_ODDS));
        double top = Arrays.stream(logs).max().orElseThrow();
        double[] chances = Vectors.of(logs.length, k -> StrictMath.exp(logs[k] - top));
        return StrictMath.log(Vectors.sum(chances, 0, chances.length) / Vectors.sum(chances, 0, strays + 1))
                > PILE_EVIDENCE;
    }

    /** Censoring sets in abruptly, at the least follow-up, and stops abruptly, at the longest or at some group's. */
    boolean window() {
        Step start = onset();
        // A covariate that shifts a bounded outcome moves both of its ends alike.
        if (start.evidence() < EDGE_EVIDENCE
                || cut.last() - events.last() > (start.time() - events.get(0)) / 2
                || !events.isFine()) {
            return false;
        }
        Edges backwards = mirrored();
        double stop = Math.max(backwards.opening(), backwards.onset().evidence());
        return stop > EDGE_EVIDENCE && start.evidence() + stop > WINDOW_EVIDENCE;
    }

    /** The censored times are still dense where all times end, and the events are not. */
    boolean end() {
        return cut.isFine() && mirrored().opening() > END_EVIDENCE;
    }

    /** Half of the censored times lie in a band at the top, so many times narrower than the events' spread, and few events do. */
    boolean band(double narrower) {
        double top = cut.get(cut.size() - 1 - cut.size() / 50);
        return events.spread() > narrower * (top - cut.median())
                && 10 * events.from(cut.median()) < Math.min(events.size(), cut.size())
                && 50 * events.from(Math.nextUp(top)) < events.size()
                && events.isFine();
    }

    private Edges mirrored() {
        return new Edges(cut.mirrored(), events.mirrored());
    }

    /** The clearest step up in the density of the censored times that the events do not share. */
    private Step onset() {
        Step best = new Step(0, 0);
        for (int place = 0; place + FEWEST_ROWS < cut.size(); place++) {
            double time = cut.get(place);
            double width = width(place);
            // Most places are no step, which this shows without a search.
            if (place > 0
                    && (cut.get(place - 1) == time
                            || (place > ROWS_AT_AN_EDGE / 2 && cut.get(place - ROWS_AT_AN_EDGE / 2) >= time - width))) {
                continue;
            }
            double shared = (events.within(time - width, width) + 1.0) / (events.within(time, width) + 1.0);
            double evidence = fall(
                    plateau(time, width), cut.within(time - width, width), SMOOTH_FALL * Math.min(1, 1.5 * shared));
            if (evidence > best.evidence() && events.below(time) >= FEWEST_ROWS) {
                best = new Step(time, evidence);
            }
        }
        return best;
    }

    /** The evidence that the censored times are dense from the very first, where events are rare. */
    private double opening() {
        double first = cut.get(0);
        double width = width(0);
        double dense = plateau(first, width);
        // A cap on an outcome is no such edge, since it heaps the rows that would have passed it.
        boolean capped = cut.below(Math.nextUp(first)) > 3 + cut.within(first + width, width);
        return capped || 3 * events.below(first + width) > dense ? 0 : fall(dense, 0, SMOOTH_FALL);
    }

    private double width(int place) {
        double reach = cut.get(place + ROWS_AT_AN_EDGE) - cut.get(place);
        return reach > 0 ? Math.min(cut.spread() / 3, reach) : cut.spread() / 3;
    }

    /** The rows just after a time, as far as those beyond bear them out: a heap on one value, as at a visit, is no step. */
    private double plateau(double time, double width) {
        return Math.min(cut.within(time, width), 1.5 * cut.within(time + width, width));
    }

    /** Half the binomial deviance of so few rows on the far side of an edge, where this ratio to the near side is expected. */
    private static double fall(double near, double far, double ratio) {
        double expected = (near + far) * ratio / (1 + ratio);
        return far >= expected
                ? 0
                : Math.min(1, ROWS_AT_AN_EDGE / near)
                        * (near * StrictMath.log(near / (near + far - expected))
                                + (far > 0 ? far * StrictMath.log(far / expected) : 0));
    }
}
