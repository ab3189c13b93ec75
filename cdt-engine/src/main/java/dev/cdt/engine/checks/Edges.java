package dev.cdt.engine.checks;

import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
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
    private static final double EDGE_EVIDENCE = 2;
    private static final double GAP_EVIDENCE = 8;
    private static final double TAPER_EVIDENCE = 10;
    private static final double SIDE_EVIDENCE = 8;

    private record Step(double time, double evidence) {}

    /** The rows tied at the longest time are nearly all censored, and those just short of it are not. */
    boolean pile() {
        return pile(PROGNOSTIC_ODDS);
    }

    private boolean pile(double odds) {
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
                                - k * StrictMath.log(odds));
        double top = Arrays.stream(logs).max().orElseThrow();
        double[] chances = Vectors.of(logs.length, k -> StrictMath.exp(logs[k] - top));
        return StrictMath.log(Vectors.sum(chances, 0, chances.length) / Vectors.sum(chances, 0, strays + 1))
                > PILE_EVIDENCE;
    }

    /** The evidence that censoring sets in abruptly, at the least follow-up, and stops abruptly, at the longest. */
    double window() {
        double stop = mirrored().opening();
        if (stop < EDGE_EVIDENCE || !events.isFine()) {
            return 0;
        }
        Step start = onset();
        // Events run on through the window, where a covariate that shifts a bounded outcome moves both ends alike.
        boolean shifted =
                cut.last() - events.last() >= Math.min(start.time() - events.get(0), cut.last() - start.time()) / 2;
        return start.evidence() > EDGE_EVIDENCE && !shifted && isLevelFrom(start.time()) ? start.evidence() + stop : 0;
    }

    /** One group's follow-up stops before another's begins to, and in between there are only events. */
    boolean gap() {
        int widest = IntStream.range(FEWEST_ROWS, cut.size() - FEWEST_ROWS)
                .boxed()
                .max(Comparator.comparingDouble(place -> cut.get(place) - cut.get(place - 1)))
                .orElse(0);
        double from = cut.get(widest - 1);
        double to = cut.get(widest);
        if (events.below(to) - events.below(Math.nextUp(from)) < 2 * FEWEST_ROWS || !events.isFine()) {
            return false;
        }
        double stop = mirrored().stepAt(cut.size() - widest);
        double start = stepAt(widest);
        return Math.min(start, stop) > GAP_EVIDENCE && Math.min(events.from(to), events.below(from)) > FEWEST_ROWS;
    }

    /** Events are common from the start, and taper to nothing just where the censored times stop abruptly. */
    boolean taper() {
        double quarter = cut.last() / 4;
        return events.below(quarter / 2) > events.within(quarter, quarter / 2)
                && events.last() > 3 * quarter
                && 4 * events.from(3 * quarter) < events.below(quarter)
                && !events.startsWithAHeap()
                && cut.get(2) < quarter / 4
                && isLevelFrom(2 * quarter)
                && mirrored().opening() > TAPER_EVIDENCE
                && events.isFine();
    }

    /** The censored times are piled at the end or stop abruptly there, by enough to tell one side of a known status from the other. */
    boolean side() {
        double stop = mirrored().opening();
        return pile(1) || (stop > SIDE_EVIDENCE / 2 && stop + onset().evidence() > SIDE_EVIDENCE && cut.isFine());
    }

    /** Ever fewer rows are left to be censored, whereas a bounded outcome's rows crowd towards the bound. */
    private boolean isLevelFrom(double start) {
        return cut.from((start + cut.last()) / 2) < 0.6 * cut.from(start);
    }

    /** Half of the censored times lie in a band at the top, so many times narrower than the events' spread, and few events do. */
    boolean band(double narrower) {
        return events.spread() > narrower * bandWidth()
                && 10 * events.from(cut.median()) < Math.min(events.size(), cut.size())
                && 50 * events.from(Math.nextUp(cut.median() + bandWidth())) < events.size()
                && events.isFine();
    }

    /** From the middle of the censored times to their top, less a few strays. */
    double bandWidth() {
        return cut.get(cut.size() - 1 - cut.size() / 50) - cut.median();
    }

    /** Last visits scatter to both sides of the planned end, where a cap or a bound would heap them against it. */
    boolean scatter() {
        return band(5)
                && bandWidth() > 1.5 * (cut.median() - cut.get(cut.size() / 4))
                && 10 * cut.from(cut.last()) < cut.size();
    }

    private Edges mirrored() {
        return new Edges(cut.mirrored(), events.mirrored());
    }

    /** The clearest step up in the density of the censored times that the events do not share. */
    private Step onset() {
        Step best = new Step(0, 0);
        for (int place = 0; place + FEWEST_ROWS < cut.size(); place++) {
            double time = cut.get(place);
            // Most places are no step, which this shows without a search.
            boolean crowded =
                    place > ROWS_AT_AN_EDGE / 2 && cut.get(place - ROWS_AT_AN_EDGE / 2) >= time - width(place);
            double evidence = crowded || (place > 0 && cut.get(place - 1) == time) ? 0 : stepAt(place);
            if (evidence > best.evidence() && events.below(time) >= FEWEST_ROWS) {
                best = new Step(time, evidence);
            }
        }
        return best;
    }

    private double stepAt(int place) {
        double time = cut.get(place);
        double width = width(place);
        double shared = (events.within(time - width, width) + 1.0) / (events.within(time, width) + 1.0);
        return fall(plateau(time, width), cut.within(time - width, width), SMOOTH_FALL * Math.min(1, 1.5 * shared));
    }

    /** The evidence that the censored times are dense from the very first, where events are rare. */
    private double opening() {
        double first = cut.get(0);
        double width = width(0);
        double dense = Math.min(plateau(first, width), 4 * cut.below(cut.get(1) + width / 3));
        // A cap on an outcome is no such edge, since it heaps the rows that would have passed it.

        return cut.startsWithAHeap() || 3 * events.below(first + width) > dense ? 0 : fall(dense, 0, SMOOTH_FALL);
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
