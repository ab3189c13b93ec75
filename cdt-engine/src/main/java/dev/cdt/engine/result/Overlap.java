package dev.cdt.engine.result;

import java.util.List;

/** The propensities of all used rows. */
public final class Overlap {
    private final Fields fields;

    Overlap(Fields fields) {
        this.fields = fields;
    }

    /** The smallest, after clipping. */
    public double min() {
        return fields.number("min");
    }

    /** The largest, after clipping. */
    public double max() {
        return fields.number("max");
    }

    public double lowerClip() {
        return fields.number("lowerClip");
    }

    public double upperClip() {
        return fields.number("upperClip");
    }

    /** How many were moved to a bound. */
    public long clipped() {
        return fields.count("clipped");
    }

    /** Kish's effective number of treated rows, under inverse-propensity weights. */
    public double effectiveTreated() {
        return fields.number("effectiveTreated");
    }

    public double effectiveControl() {
        return fields.number("effectiveControl");
    }

    /** Treated rows in equal bins from 0 to 1. */
    public List<Long> treatedHistogram() {
        return fields.counts("treatedHistogram");
    }

    public List<Long> controlHistogram() {
        return fields.counts("controlHistogram");
    }
}
