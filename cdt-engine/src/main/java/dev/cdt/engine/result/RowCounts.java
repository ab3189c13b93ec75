package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** What became of the input's rows. A row that was left out is counted under one reason. */
public final class RowCounts {
    private final Format.Rows fields;

    RowCounts(Format.Rows fields) {
        this.fields = fields;
    }

    public long read() {
        return fields.read();
    }

    public long used() {
        return fields.used();
    }

    public long train() {
        return fields.train();
    }

    public long holdout() {
        return fields.holdout();
    }

    /** Used rows in the treated arm. */
    public long treated() {
        return fields.treated();
    }

    /** Used rows in the control arm. */
    public long control() {
        return fields.control();
    }

    public long missingOutcome() {
        return fields.missingOutcome();
    }

    public long missingTreatment() {
        return fields.missingTreatment();
    }

    public long otherArms() {
        return fields.otherArms();
    }

    public long zeroWeight() {
        return fields.zeroWeight();
    }

    /** Rows whose stratum had only one arm. */
    public long oneArmStrata() {
        return fields.oneArmStrata().orElse(0L);
    }
}
