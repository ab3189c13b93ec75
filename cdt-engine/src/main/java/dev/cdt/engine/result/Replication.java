package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** Whether the held-out rows bear out the differences among the subgroups that the training rows showed. */
public final class Replication {
    private final Format.Replication fields;

    Replication(Format.Replication fields) {
        this.fields = fields;
    }

    /** "agrees" or "contradicts", by the direction, if {@link #p()} is at most 0.05; else "unclear". */
    public String verdict() {
        return fields.verdict();
    }

    /** The two-sided p-value of no such difference in the held-out rows; NaN if they are too few for a test. */
    public double p() {
        return fields.p();
    }
}
