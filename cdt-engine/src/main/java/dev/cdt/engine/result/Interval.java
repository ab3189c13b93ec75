package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.Locale;

/** An estimate with its 95% interval. A figure that could not be estimated is NaN. */
public final class Interval {
    private final Format.Interval fields;

    Interval(Format.Interval fields) {
        this.fields = fields;
    }

    public double estimate() {
        return fields.estimate();
    }

    public double lower() {
        return fields.lower();
    }

    public double upper() {
        return fields.upper();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%.4g [%.4g, %.4g]", estimate(), lower(), upper());
    }
}
