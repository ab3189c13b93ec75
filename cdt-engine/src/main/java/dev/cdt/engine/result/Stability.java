package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** How alike the trees are that bootstrap samples of one teacher's predictions give. It is no evidence of heterogeneity. */
public final class Stability {
    private final Format.Stability fields;

    Stability(Format.Stability fields) {
        this.fields = fields;
    }

    public String teacher() {
        return fields.teacher();
    }

    public int depth() {
        return fields.depth();
    }

    /** The mean Jaccard subgroup similarity index, from 0 to 1; NaN if the teacher's predictions are constant. */
    public double ssi() {
        return fields.ssi();
    }
}
