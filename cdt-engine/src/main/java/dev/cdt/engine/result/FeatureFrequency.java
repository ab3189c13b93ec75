package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** How often bootstrap trees use a feature. Trees favour features with many values, even by chance. */
public final class FeatureFrequency {
    private final Format.Frequency fields;

    FeatureFrequency(Format.Frequency fields) {
        this.fields = fields;
    }

    public String teacher() {
        return fields.teacher();
    }

    /** 1 for the root's split. */
    public int depth() {
        return fields.depth();
    }

    public String feature() {
        return fields.feature();
    }

    /** The share of trees that split on the feature at exactly this depth. */
    public double frequency() {
        return fields.frequency();
    }
}
