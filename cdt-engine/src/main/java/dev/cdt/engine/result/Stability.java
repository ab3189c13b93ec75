package dev.cdt.engine.result;

/** How alike the trees are that bootstrap samples of one teacher's predictions give. It is no evidence of heterogeneity. */
public final class Stability {
    private final Fields fields;

    Stability(Fields fields) {
        this.fields = fields;
    }

    public String teacher() {
        return fields.text("teacher");
    }

    public int depth() {
        return fields.integer("depth");
    }

    /** The mean Jaccard subgroup similarity index, from 0 to 1; NaN if the teacher's predictions are constant. */
    public double ssi() {
        return fields.number("ssi");
    }
}
