package dev.cdt.engine.result;

import dev.cdt.engine.document.PlannedFormat;

/** The test that a factor's groups have one effect. It is not corrected for the other factors' tests. */
public final class Interaction {
    private final PlannedFormat.Interaction fields;

    Interaction(PlannedFormat.Interaction fields) {
        this.fields = fields;
    }

    /** What is supposed to be the same: the "difference", or the "ratio" of risks, "odds" or "hazard". */
    public String scale() {
        return fields.scale();
    }

    /** Wald's. */
    public double statistic() {
        return fields.statistic();
    }

    /** One less than the groups that have an estimate; 0 if there is no test. */
    public int degreesOfFreedom() {
        return fields.df();
    }

    /** It allows for small groups, and is NaN if there is no test. */
    public double p() {
        return fields.p();
    }

    /** The large-sample p-value of the {@link #statistic()}, as regression programs give it. */
    public double pChiSquared() {
        return fields.pChiSquared();
    }

    /** Of a linear trend across three or more ordered groups; else NaN. */
    public double trendP() {
        return fields.trendP();
    }
}
