package dev.cdt.engine.survival;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.wording.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The time up to which the arms are compared. */
final class Horizon {
    private static final int[] ROUND = {10, 15, 20, 30, 40, 50, 60, 80};
    private static final int FEW_AT_RISK = 10;

    private Horizon() {}

    /** The user's, or else the default, once it is known that the rows can bear it. */
    static double of(@Nullable Double given, Times all, Split split, Journal journal) {
        Times training = all.select(split.trainingRows());
        double usual = roundDown(Math.min(reach(all, training, 0), reach(all, training, 1)));
        if (given == null && usual == 0) {
            throw new InputException("Nearly all of an arm's times are 0, so there is no time to compare the arms over."
                    + " Check --outcome, or give --horizon.");
        }
        double horizon = given == null ? usual : given;
        for (int arm = 0; arm < 2; arm++) {
            double[] times = all.sorted(arm);
            String name = arm == 1 ? "treated" : "control";
            String remedy = usual > 0 && usual < horizon ? ", such as " + text(usual) + "." : ".";
            if (horizon > times[times.length - 1]) {
                throw new InputException("--horizon is " + text(horizon) + ", past the " + name + " arm's follow-up,"
                        + " which ends at " + text(times[times.length - 1]) + ". Give an earlier time, in the"
                        + " outcome's unit" + remedy);
            }
            long atRisk = Arrays.stream(times).filter(time -> time >= horizon).count();
            if (atRisk < Math.min(FEW_AT_RISK, times.length / 10.0)) {
                journal.warn("The " + name + " arm has only " + Words.count(atRisk, "row") + " at risk at the horizon,"
                        + " so intervals may be too narrow. Consider an earlier --horizon" + remedy);
            }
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
