package dev.cdt.engine.result;

import dev.cdt.engine.format.Format;
import java.util.Locale;
import java.util.Optional;

/** An average treatment effect with its 95% interval. A figure that could not be estimated is NaN. */
public final class Effect {
    private final Format.Effect fields;

    Effect(Format.Effect fields) {
        this.fields = fields;
    }

    Effect(Format.Difference fields) {
        this(new Format.Effect(fields, Double.NaN, Double.NaN, Optional.empty()));
    }

    public double estimate() {
        return fields.difference().estimate();
    }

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

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.4g [%.4g, %.4g]", estimate(), lower(), upper());
    }
}
