package dev.cdt.engine.result;

import dev.cdt.engine.document.SensitivityFormat;

/** The measured covariate that would be the strongest hidden confounder, had it been left out. */
public final class Yardstick {
    private final SensitivityFormat.Yardstick fields;

    Yardstick(SensitivityFormat.Yardstick fields) {
        this.fields = fields;
    }

    public String feature() {
        return fields.feature();
    }

    /** Its share of the outcome's variance that the arm and the other covariates leave. */
    public double outcomeShare() {
        return fields.outcomeShare();
    }

    /** Its share of the variance of the inverse-propensity weights. */
    public double treatmentShare() {
        return fields.treatmentShare();
    }

    /** The one share that gives the same bound as those two. Compare it with {@link Sensitivity#robustness()}. */
    public double strength() {
        return fields.strength();
    }
}
