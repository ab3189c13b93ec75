package dev.cdt.engine.outcome;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.run.Journal;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The time up to which the arms are compared. */
final class Horizon {
    private static final int[] ROUND = {10, 15, 20, 30, 40, 50, 60, 80};
    private static final int FEW_AT_RISK = 10;

    private Horizon() {}

    /** The user's, or else the default, once it is known that the rows can bear it. */
    static double of(@Nullable Double given, Split whole, List<Split> contrasts, Journal journal) {
        double usual = contrasts.stream()
                .mapToDouble(part -> usual(Times.of(part), Times.of(part).select(part.trainingRows())))
                .min()
                .orElseThrow();
        if (given == null && usual == 0) {
            throw new InputException("Nearly all of an arm's times are 0, so there is no time to compare the arms over."
                    + " Check --outcome, or give --horizon.");
        }
        double horizon =
                given == null ? reachedByAll(usual, Times.of(whole).select(whole.trainingRows()), journal) : given;
        journal.eachArm(whole.treatedNames(), k -> checked(horizon, Times.of(contrasts.get(k)), usual, journal));
        return horizon;
    }

    private static double checked(double horizon, Times all, double usual, Journal journal) {
        for (int arm = 0; arm < 2; arm++) {
            requireFollowUp(all, arm, horizon, usual, journal);
        }
        double[] times = all.study().outcome();
        double first = IntStream.range(0, times.length)
                .filter(row -> all.events()[row] == 1)
                .mapToDouble(row -> times[row])
                .min()
                .orElseThrow();
        if (first > horizon) {
            throw new InputException("There are no events up to the horizon, " + text(horizon) + ": the first is at "
                    + text(first) + ". Give a later --horizon, and check --event-value.");
        }
        return horizon;
    }

    /** The round time at which a tenth of each arm is still at risk. */
    static double usual(Times all, Times training) {
        return roundDown(Math.min(reach(all, training, 0), reach(all, training, 1)));
    }

    static String armName(int arm) {
        return arm == 1 ? "treated" : "control";
    }

    /** The rules depend on the horizon, so only training rows may shorten it. */
    private static double reachedByAll(double usual, Times training, Journal journal) {
        return new Reach(training.study(), training.events())
                .shortOf(usual, training.study().covariates().columns())
                .map(shortfall -> {
                    if (shortfall.horizon() == 0) {
                        throw new InputException("There is no time to compare the arms over, since " + shortfall.words()
                                + ". Remove those rows from the file, in both arms.");
                    }
                    journal.settle("The horizon is " + text(shortfall.horizon()) + ", which all reach, and not "
                            + text(usual) + ": " + shortfall.words() + ".");
                    return shortfall.horizon();
                })
                .orElse(usual);
    }

    /** An arm must reach the horizon, unless its curve has fallen to 0, where it stays. */
    private static void requireFollowUp(Times all, int arm, double horizon, double usual, Journal journal) {
        KaplanMeier curve = new KaplanMeier(all, arm);
        String remedy = usual > 0 && usual < horizon ? ", such as " + text(usual) + "." : ".";
        if (Double.isNaN(curve.at(horizon))) {
            throw new InputException("--horizon is " + text(horizon) + ", past the " + armName(arm)
                    + " arm's follow-up," + " which ends at " + text(curve.end())
                    + ". Give an earlier time, in the outcome's unit" + remedy);
        }
        double[] times = all.sorted(arm);
        long atRisk = Arrays.stream(times).filter(time -> time >= horizon).count();
        if (atRisk == 0) {
            journal.settle("Every " + armName(arm) + " row that was still followed had the event by "
                    + Words.rounded(curve.end()) + ", so that arm's survival is 0 from then to the horizon.");
        } else if (atRisk < Math.min(FEW_AT_RISK, times.length / 10.0)) {
            journal.warn(
                    "The " + armName(arm) + " arm has only " + Words.count(atRisk, "row") + " at risk at the horizon,"
                            + " so the end of its curve is uncertain. Consider an earlier --horizon" + remedy);
        }
    }

    /** The largest of 1, 1.5, 2, 3, 4, 5, 6 and 8, times a power of ten, that is no more than this. */
    static double roundDown(double time) {
        if (time == 0) {
            return 0;
        }
        BigDecimal digits = BigDecimal.valueOf(time).round(new MathContext(2, RoundingMode.DOWN));
        int shift = digits.precision() - digits.scale() - 2;
        int leading = digits.movePointLeft(shift).intValue();
        return BigDecimal.valueOf(
                        Arrays.stream(ROUND)
                                .filter(round -> round <= leading)
                                .max()
                                .orElseThrow(),
                        -shift)
                .doubleValue();
    }

    static String text(double time) {
        return Column.Kind.NUMERIC.format(time);
    }

    /**
     * The last time at which a tenth of an arm's rows are at risk. The rules depend on it, so only training rows count
     * towards that tenth; but it never asks for more than half of them.
     */
    private static double reach(Times all, Times training, int arm) {
        double[] times = training.sorted(arm);
        return times[times.length - Math.min((all.rowsOf(arm).length + 9) / 10, (times.length + 1) / 2)];
    }
}
