package dev.cdt.engine.result;

import dev.cdt.engine.format.Format;

/** What the effects are effects on, and in whom. */
public final class Estimand {
    private final Format.Estimand fields;

    Estimand(Format.Estimand fields) {
        this.fields = fields;
    }

    /** "difference" in mean outcome; or, for a time to an event, "rmst" or "survival". */
    public String kind() {
        return fields.kind();
    }

    /** The time up to which a time to an event is followed; else NaN. */
    public double horizon() {
        return fields.horizon();
    }

    /** "all", "treated" or "overlap": the people over whom every effect is averaged. */
    public String target() {
        return fields.target();
    }
}
