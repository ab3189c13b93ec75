package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.List;

/** The propensities of all used rows. */
public final class Overlap {
    private final Format.Overlap fields;

    Overlap(Format.Overlap fields) {
        this.fields = fields;
    }

    /** The smallest, after clipping. */
    public double min() {
        return fields.min();
    }

    /** The largest, after clipping. */
    public double max() {
        return fields.max();
    }

    public double lowerClip() {
        return fields.lowerClip();
    }

    public double upperClip() {
        return fields.upperClip();
    }

    /** How many were moved to a bound. */
    public long clipped() {
        return fields.clipped();
    }

    /** Kish's effective number of treated rows, under inverse-propensity weights. */
    public double effectiveTreated() {
        return fields.effectiveTreated();
    }

    public double effectiveControl() {
        return fields.effectiveControl();
    }

    /** Treated rows in equal bins from 0 to 1. */
    public List<Long> treatedHistogram() {
        return fields.treatedHistogram();
    }

    public List<Long> controlHistogram() {
        return fields.controlHistogram();
    }
}
