package dev.cdt.engine.result;

import java.util.Locale;
import java.util.Optional;

/** An average treatment effect with its 95% interval. A figure that could not be estimated is NaN. */
public final class Effect {
    private final Fields fields;

    Effect(Fields fields) {
        this.fields = fields;
    }

    public double estimate() {
        return fields.number("estimate");
    }

    public double standardError() {
        return fields.number("se");
    }

    public double lower() {
        return fields.number("lower");
    }

    public double upper() {
        return fields.number("upper");
    }

    /** The mean outcome under treatment, adjusted as the effect is: a rate, if the outcome is binary. */
    public double treatedMean() {
        return fields.number("treatedMean");
    }

    /** The mean outcome under control, adjusted as the effect is. */
    public double controlMean() {
        return fields.number("controlMean");
    }

    /** For a binary outcome with both rates above zero, the treated rate over the control rate. */
    public Optional<Interval> riskRatio() {
        return fields.optional("riskRatio").map(Interval::new);
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.4g [%.4g, %.4g]", estimate(), lower(), upper());
    }
}
