package dev.cdt.engine.result;

import java.util.Optional;

/** Which columns played which part. */
public final class StudySummary {
    private final Fields fields;

    StudySummary(Fields fields) {
        this.fields = fields;
    }

    /** The outcome column's name. */
    public String outcome() {
        return fields.text("outcome");
    }

    /** The treatment column's name. */
    public String treatment() {
        return fields.text("treatment");
    }

    /** The treatment column's value in the treated arm. */
    public String treated() {
        return fields.text("treated");
    }

    /** The treatment column's value in the control arm. */
    public String control() {
        return fields.text("control");
    }

    /** Whether every outcome is 0 or 1. */
    public boolean hasBinaryOutcome() {
        return fields.flag("binaryOutcome");
    }

    public boolean isObservational() {
        return fields.flag("observational");
    }

    /** The cluster column's name. */
    public Optional<String> cluster() {
        return fields.has("cluster") ? Optional.of(fields.text("cluster")) : Optional.empty();
    }

    /** The weight column's name. */
    public Optional<String> weight() {
        return fields.has("weight") ? Optional.of(fields.text("weight")) : Optional.empty();
    }
}
