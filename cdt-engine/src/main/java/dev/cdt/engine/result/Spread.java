package dev.cdt.engine.result;

/** A summary of some values. The mean and standard deviation use the rows' weights; the quartiles do not. */
public final class Spread {
    private final Fields fields;

    Spread(Fields fields) {
        this.fields = fields;
    }

    public double mean() {
        return fields.number("mean");
    }

    public double standardDeviation() {
        return fields.number("sd");
    }

    public double min() {
        return fields.number("min");
    }

    public double lowerQuartile() {
        return fields.number("q1");
    }

    public double median() {
        return fields.number("median");
    }

    public double upperQuartile() {
        return fields.number("q3");
    }

    public double max() {
        return fields.number("max");
    }
}
