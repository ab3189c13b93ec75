package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** A covariate's standardised mean difference, treated minus control, in all used rows. */
public final class Balance {
    private final Format.Balance fields;

    Balance(Format.Balance fields) {
        this.fields = fields;
    }

    /** A covariate, one of its categories ("site=A"), or its missingness. */
    public String feature() {
        return fields.feature();
    }

    public double before() {
        return fields.before();
    }

    /** After inverse-propensity weighting. */
    public double after() {
        return fields.after();
    }
}
