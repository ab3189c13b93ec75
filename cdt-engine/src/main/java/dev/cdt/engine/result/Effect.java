package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** An average treatment effect with its 95% interval. A figure that could not be estimated is NaN. */
public final class Effect {
    private final Format.Effect fields;

    Effect(Format.Effect fields) {
        this.fields = fields;
    }

    Effect(Format.Difference fields) {
        this(new Format.Effect(
                fields,
                Double.NaN,
                Double.NaN,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Double.NaN,
                Optional.empty()));
    }

    public double estimate() {
        return fields.difference().estimate();
    }

    /** For a ratio, by the delta method: divided by the estimate, it is the standard error of the logarithm. */
    public double standardError() {
        return fields.difference().se();
    }

    public double lower() {
        return fields.difference().lower();
    }

    public double upper() {
        return fields.difference().upper();
    }

    /** The mean outcome under treatment, adjusted as the effect is: a rate, if the outcome is binary. */
    public double treatedMean() {
        return fields.treatedMean();
    }

    /** The mean outcome under control, adjusted as the effect is. */
    public double controlMean() {
        return fields.controlMean();
    }

    /** For a binary outcome with a control rate above zero, the treated rate over the control rate. */
    public Optional<Interval> riskRatio() {
        return fields.riskRatio().map(Interval::new);
    }

    /**
     * For a binary outcome, how many of the treated rows behind this effect had the event, whatever their weights. Empty for
     * any other outcome, and in a result of format 1 or 2.
     */
    public OptionalLong treatedEvents() {
        return fields.treatedEvents().map(OptionalLong::of).orElseGet(OptionalLong::empty);
    }

    /** As {@link #treatedEvents()}, of the control rows. */
    public OptionalLong controlEvents() {
        return fields.controlEvents().map(OptionalLong::of).orElseGet(OptionalLong::empty);
    }

    /**
     * For a subgroup's held-out effect, the mean doubly robust score of its training rows. Those chose the subgroup, so it
     * tends to overstate the differences and has no interval. NaN for any other effect, and in a result of format 1 or 2.
     */
    public double trainingEstimate() {
        return fields.trainingEstimate();
    }

    /** With an instrument, the effect of being assigned, in the same rows and with no correction for a search. */
    public Optional<Effect> assignment() {
        return fields.instrument().map(own -> new Effect(own.assignment()));
    }

    /** With an instrument, the share of these people who take the treatment only if they are assigned to it. */
    public Optional<Effect> compliance() {
        return fields.instrument().map(own -> new Effect(own.compliance()));
    }

    /** Whether an instrument is so weak here that the interval has no ends. Its bounds are then NaN. */
    public boolean isUnbounded() {
        return fields.instrument().filter(Format.Instrumented::unbounded).isPresent();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.4g [%.4g, %.4g]", estimate(), lower(), upper());
    }
}
