package dev.cdt.report.wording;

import dev.cdt.api.data.Column;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Interval;
import dev.cdt.engine.result.Result;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Formats one result's figures. All effects share their decimals: enough for two digits of the overall error. */
public final class Numbers {
    public static final String UNKNOWN = "n/a";

    /** The standard errors on each side of a normal 95% interval, rounded down. */
    static final double CRITICAL = 1.9599;

    private final int decimals;

    public Numbers(Result result) {
        this(result, result.overall());
    }

    /** For the effects of one of a result's outcomes. A ratio has at least two decimals. */
    Numbers(Result result, Effect overall) {
        this(new Measure(result).isRatio() ? Math.min(0.5, scale(overall)) : scale(overall));
    }

    /** For the arms' means, which keep the outcome's unit where the effects are ratios. */
    static Numbers ofMeans(Result result, Effect overall) {
        return new Numbers(scale(overall)
                * (new Measure(result).isRatio()
                        ? Math.abs(overall.controlMean()) / overall.estimate()
                        : overall.compliance()
                                .map(share -> Math.abs(share.estimate()))
                                .orElse(1.0)));
    }

    /** For a teacher's predictions, which under a ratio of means are in the outcome's unit. */
    public static Numbers ofPredictions(Result result) {
        return result.estimand().scale().equals("ratio") ? ofMeans(result, result.overall()) : new Numbers(result);
    }

    /** For figures in which one unit of the outcome counts for so much. */
    Numbers(Effect overall, double worth) {
        this(worth * scale(overall));
    }

    private Numbers(double scale) {
        decimals = scale > 0 ? Math.max(0, 1 - (int) Math.floor(Math.log10(scale))) : 2;
    }

    /** With the decimals for two digits of this figure. */
    static Numbers toShow(double figure) {
        return new Numbers(figure);
    }

    private static double scale(Effect overall) {
        return overall.standardError() > 0 ? overall.standardError() : Math.abs(overall.estimate()) / 100;
    }

    /** A covariate's mean as its kind is written, rounded so that a gap of the given size still shows. */
    static String mean(double value, Column.Kind kind, double gap) {
        if (Double.isNaN(value) || (kind != Column.Kind.DATE && kind != Column.Kind.DURATION)) {
            return toShow(gap).effect(value);
        }
        // A date is in days, and a duration in seconds.
        double seconds = kind == Column.Kind.DATE ? 86_400 : 1;
        return IntStream.of(86_400, 3600, 60, 1)
                .filter(unit -> gap * seconds >= 3 * unit)
                .mapToObj(unit -> kind.format(Math.rint(value * seconds / unit) * unit / seconds))
                .findFirst()
                .orElseGet(() -> kind == Column.Kind.DATE
                        ? kind.format(value)
                        : toShow(gap).effect(value) + " seconds");
    }

    /** An effect, or a figure in the same unit. */
    public String effect(double value) {
        return decimals > 8 && !Double.isNaN(value) ? scientific(value) : fixed(value, decimals);
    }

    public String interval(double lower, double upper) {
        return Double.isNaN(lower + upper) ? UNKNOWN : effect(lower) + " to " + effect(upper);
    }

    public String interval(Effect effect) {
        return effect.isUnbounded() ? "unbounded" : interval(effect.lower(), effect.upper());
    }

    public String withInterval(Effect effect) {
        return effect.isUnbounded()
                ? effect(effect.estimate()) + " (95% CI unbounded)"
                : withInterval(effect.estimate(), effect.lower(), effect.upper());
    }

    /** "0.12 (95% CI 0.01 to 0.23)". */
    public String withInterval(double estimate, double lower, double upper) {
        return effect(estimate) + (Double.isNaN(lower + upper) ? "" : " (95% CI " + interval(lower, upper) + ")");
    }

    public static String fixed(double value, int decimals) {
        if (Double.isNaN(value)) {
            return UNKNOWN;
        }
        if (Math.abs(value) >= 1e12) {
            return scientific(value);
        }
        // BigDecimal has no negative zero to print.
        return String.format(
                Locale.ROOT,
                "%,." + decimals + "f",
                BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN));
    }

    private static String scientific(double value) {
        return String.format(Locale.ROOT, "%.3e", value);
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    public static String percent(double share, int decimals) {
        return Double.isNaN(share) ? UNKNOWN : fixed(100 * share, decimals) + "%";
    }

    public static String ratio(Optional<Interval> ratio) {
        return ratio.map(known -> fixed(known.estimate(), 2) + " (" + fixed(known.lower(), 2) + " to "
                        + fixed(known.upper(), 2) + ")")
                .orElse(UNKNOWN);
    }

    public static String p(double value) {
        return value < 0.001 ? "< 0.001" : fixed(value, 3);
    }

    /** "p = 0.012" or "p < 0.001". */
    public static String pIs(double value) {
        return (value < 0.001 ? "p " : "p = ") + p(value);
    }

    /** A test's level, as it was set. */
    public static String level(double level) {
        return BigDecimal.valueOf(level).stripTrailingZeros().toPlainString();
    }
}
