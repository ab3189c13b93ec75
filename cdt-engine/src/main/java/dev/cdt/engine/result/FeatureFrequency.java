package dev.cdt.engine.result;

/** How often bootstrap trees use a feature. Trees favour features with many values, even by chance. */
public final class FeatureFrequency {
    private final Fields fields;

    FeatureFrequency(Fields fields) {
        this.fields = fields;
    }

    public String teacher() {
        return fields.text("teacher");
    }

    /** 1 for the root's split. */
    public int depth() {
        return fields.integer("depth");
    }

    public String feature() {
        return fields.text("feature");
    }

    /** The share of trees that split on the feature at exactly this depth. */
    public double frequency() {
        return fields.number("frequency");
    }
}
