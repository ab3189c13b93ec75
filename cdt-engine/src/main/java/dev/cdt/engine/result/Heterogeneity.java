package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** The Wald test, on held-out rows, that all subgroups have the same effect. */
public final class Heterogeneity {
    private final Format.Heterogeneity fields;

    Heterogeneity(Format.Heterogeneity fields) {
        this.fields = fields;
    }

    public double statistic() {
        return fields.statistic();
    }

    public int degreesOfFreedom() {
        return fields.df();
    }

    /** The p-value, allowing for the uncertainty in the subgroups' standard errors. */
    public double p() {
        return fields.p();
    }

    /** The large-sample p-value, which is too small when subgroups have few rows. */
    public double pChiSquared() {
        return fields.pChiSquared();
    }
}
