package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.Optional;

/** Which columns played which part. */
public final class StudySummary {
    private final Format.Study fields;

    StudySummary(Format.Study fields) {
        this.fields = fields;
    }

    /** The outcome column's name. */
    public String outcome() {
        return fields.outcome();
    }

    /** The treatment column's name. */
    public String treatment() {
        return fields.treatment();
    }

    /** The treatment column's value in the treated arm. */
    public String treated() {
        return fields.treated();
    }

    /** The treatment column's value in the control arm. */
    public String control() {
        return fields.control();
    }

    /** Whether every outcome is 0 or 1. */
    public boolean hasBinaryOutcome() {
        return fields.binaryOutcome();
    }

    public boolean isObservational() {
        return fields.observational();
    }

    /** The cluster column's name. */
    public Optional<String> cluster() {
        return fields.cluster();
    }

    /** The weight column's name. */
    public Optional<String> weight() {
        return fields.weight();
    }

    /** The name of the column that says for how many rows each line of the input stood. */
    public Optional<String> count() {
        return fields.count();
    }

    /** The columns within whose groups the treatment was randomised, with commas between several. */
    public Optional<String> strata() {
        return fields.strata();
    }
}
