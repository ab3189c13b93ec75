package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** A summary of some values. The mean and standard deviation use the rows' weights; the quartiles do not. */
public final class Spread {
    private final Format.Spread fields;

    Spread(Format.Spread fields) {
        this.fields = fields;
    }

    public double mean() {
        return fields.mean();
    }

    public double standardDeviation() {
        return fields.sd();
    }

    public double min() {
        return fields.min();
    }

    public double lowerQuartile() {
        return fields.q1();
    }

    public double median() {
        return fields.median();
    }

    public double upperQuartile() {
        return fields.q3();
    }

    public double max() {
        return fields.max();
    }
}
