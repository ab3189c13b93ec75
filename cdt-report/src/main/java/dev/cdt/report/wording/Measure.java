package dev.cdt.report.wording;

import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Result;
import java.util.Locale;
import java.util.Optional;

/** What an effect is on a result's scale, and what the reports call it. */
public final class Measure {
    private final Result result;
    private final String scale;
    private final boolean instrumented;

    public Measure(Result result) {
        this.result = result;
        scale = result.estimand().scale();
        instrumented = result.estimand().instrument().isPresent();
    }

    /** The field's name for an effect on one of the scales, of an outcome that is a rate or is not. */
    static String name(String scale, boolean rate) {
        return switch (scale) {
            case "hazard" -> "Hazard ratio";
            case "odds" -> "Odds ratio";
            case "ratio" -> rate ? "Risk ratio" : "Ratio of means";
            default -> rate ? "Risk difference" : "Mean difference";
        };
    }

    public boolean isRatio() {
        return !scale.equals("difference");
    }

    /** Whether it is the difference between the arms' means. */
    public boolean isPlain() {
        return !isRatio() && !instrumented;
    }

    /** What an effect is where the treatment does nothing. */
    public double none() {
        return isRatio() ? 1 : 0;
    }

    /** For the head of a column. */
    public String heading() {
        return isRatio() ? name(scale, result.study().hasBinaryOutcome()).replace(" of means", "") : "Effect";
    }

    /** For a sentence, after "the". */
    public String noun() {
        return instrumented ? "effect on those who comply" : isRatio() ? noun(scale) : "effect";
    }

    /** The same for an effect on any scale. With an instrument, a difference is the effect of assignment. */
    String noun(String other) {
        boolean survival = result.estimand().kind().equals("survival");
        if (other.equals("difference") && instrumented) {
            return "effect of assignment";
        }
        if (result.survival().isPresent() && !other.equals("hazard")) {
            return (other.equals("ratio") ? "ratio of " : "difference in ")
                    + (survival ? "survival" : "restricted means");
        }
        return name(other, result.study().hasBinaryOutcome()).toLowerCase(Locale.ROOT);
    }

    /** What the treatment raises or lowers. */
    String quantity() {
        String outcome = result.estimand().describe(result.study().outcome());
        return switch (scale) {
            case "hazard" -> "the hazard of the event";
            case "odds" -> "the odds of " + outcome;
            default -> (result.study().hasBinaryOutcome() ? "the rate of " : "") + outcome;
        };
    }

    /** What an axis of effects shows. */
    public String comparison() {
        return instrumented ? "in those who comply" : isRatio() ? "treated over control" : "treated minus control";
    }

    /** What an effect is, unless it is a plain difference. */
    public Optional<String> meaning() {
        if (instrumented) {
            return Optional.of(
                    "An effect is that of taking the treatment, in those who comply: who take it only if they are assigned to it. \"Treated\" and \"control\" are the arms as assigned.");
        }
        return Optional.of(scale)
                .filter(own -> isRatio())
                .map(
                        own -> "An effect is a ratio: "
                                + (own.equals("ratio")
                                                && quantity()
                                                        .equals(result.study().outcome())
                                        ? "the mean of "
                                        : "")
                                + quantity()
                                + " with treatment over that without, where 1 is no effect."
                                + (own.equals("ratio")
                                        ? ""
                                        : " It compares people of the same baseline risk, by a "
                                                + (own.equals("odds") ? "logistic" : "Cox")
                                                + " model with a risk score, and so tends to be further from 1 than the unadjusted ratio."));
    }

    /** What a teacher's predictions are, unless they are effects. */
    public Optional<String> predictions() {
        return Optional.of(
                        "Teachers learn how the " + noun()
                                + " departs from one that is common to all, so their predictions are scores, with 0 for no departure.")
                .filter(text -> !isPlain());
    }

    /** A figure for each arm, as they were assigned. */
    String bothArms(String treated, String control) {
        return instrumented
                ? treated + " if assigned to treatment and " + control + " if not"
                : treated + " with treatment and " + control + " without";
    }

    /** By how many standard errors one effect exceeds an independent one. Ratios are compared by their logarithms. */
    double lead(Effect one, Effect other) {
        return isRatio()
                ? Math.log(one.estimate() / other.estimate())
                        / Math.hypot(one.standardError() / one.estimate(), other.standardError() / other.estimate())
                : (one.estimate() - other.estimate()) / Math.hypot(one.standardError(), other.standardError());
    }
}
