package dev.cdt.engine.result;

/** The Wald test, on held-out rows, that all subgroups have the same effect. */
public final class Heterogeneity {
    private final Fields fields;

    Heterogeneity(Fields fields) {
        this.fields = fields;
    }

    public double statistic() {
        return fields.number("statistic");
    }

    public int degreesOfFreedom() {
        return fields.integer("df");
    }

    /** The p-value, allowing for the uncertainty in the subgroups' standard errors. */
    public double p() {
        return fields.number("p");
    }

    /** The large-sample p-value, which is too small when subgroups have few rows. */
    public double pChiSquared() {
        return fields.number("pChiSquared");
    }
}
