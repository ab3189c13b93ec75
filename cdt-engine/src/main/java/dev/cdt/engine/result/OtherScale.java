package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** A test of whether the effect also differs on another scale than the result's own. */
public final class OtherScale {
    private final Format.OtherScale fields;

    OtherScale(Format.OtherScale fields) {
        this.fields = fields;
    }

    /** "ratio" or "hazard" beside differences; else "difference", which with an instrument is the effect of assignment. */
    public String scale() {
        return fields.scale();
    }

    /** Whether it compares the subgroups, in the rows that estimate them. If not, it is the evidence test without its teachers. */
    public boolean comparesSubgroups() {
        return fields.among().equals("subgroups");
    }

    public double p() {
        return fields.p();
    }
}
