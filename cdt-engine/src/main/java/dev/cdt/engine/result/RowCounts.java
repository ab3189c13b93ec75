package dev.cdt.engine.result;

/** What became of the input's rows. A row that was left out is counted under one reason. */
public final class RowCounts {
    private final Fields fields;

    RowCounts(Fields fields) {
        this.fields = fields;
    }

    public long read() {
        return fields.count("read");
    }

    public long used() {
        return fields.count("used");
    }

    public long train() {
        return fields.count("train");
    }

    public long holdout() {
        return fields.count("holdout");
    }

    /** Used rows in the treated arm. */
    public long treated() {
        return fields.count("treated");
    }

    /** Used rows in the control arm. */
    public long control() {
        return fields.count("control");
    }

    public long missingOutcome() {
        return fields.count("missingOutcome");
    }

    public long missingTreatment() {
        return fields.count("missingTreatment");
    }

    public long otherArms() {
        return fields.count("otherArms");
    }

    public long zeroWeight() {
        return fields.count("zeroWeight");
    }
}
