package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** A part of one covariate's range. It is exploratory: its interval does not allow for how many were looked at. */
public final class Band {
    private final Format.Group fields;

    Band(Format.Group fields) {
        this.fields = fields;
    }

    /** Who is in it, in words. */
    public String description() {
        return fields.rule();
    }

    public long treated() {
        return fields.treated();
    }

    public long control() {
        return fields.control();
    }

    /** The mean doubly robust score of its tested rows, whatever the result's estimator. */
    public Effect effect() {
        return new Effect(fields.effect());
    }
}
