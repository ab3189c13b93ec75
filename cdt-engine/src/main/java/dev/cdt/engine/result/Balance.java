package dev.cdt.engine.result;

/** A covariate's standardised mean difference, treated minus control, in all used rows. */
public final class Balance {
    private final Fields fields;

    Balance(Fields fields) {
        this.fields = fields;
    }

    /** A covariate, one of its categories ("site=A"), or its missingness. */
    public String feature() {
        return fields.text("feature");
    }

    public double before() {
        return fields.number("before");
    }

    /** After inverse-propensity weighting. */
    public double after() {
        return fields.number("after");
    }
}
