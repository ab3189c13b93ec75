package dev.cdt.engine.result;

import java.util.Locale;

/** An estimate with its 95% interval. A figure that could not be estimated is NaN. */
public final class Interval {
    private final Fields fields;

    Interval(Fields fields) {
        this.fields = fields;
    }

    public double estimate() {
        return fields.number("estimate");
    }

    public double lower() {
        return fields.number("lower");
    }

    public double upper() {
        return fields.number("upper");
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.4g [%.4g, %.4g]", estimate(), lower(), upper());
    }
}
