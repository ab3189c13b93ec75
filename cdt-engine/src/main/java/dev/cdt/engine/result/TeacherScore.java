package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** How accurate a teacher, or a stack, was on training rows that it did not learn from. A figure that it lacks is NaN. */
public final class TeacherScore {
    private final Format.Teacher fields;

    TeacherScore(Format.Teacher fields) {
        this.fields = fields;
    }

    public String teacher() {
        return fields.teacher();
    }

    /** The variance of the effect that it explains, in the outcome's unit squared. Below 0 it is worse than one effect for everyone. */
    public double gain() {
        return fields.gain().estimate();
    }

    public double gainStandardError() {
        return fields.gain().se();
    }

    /** The slope of the effect on its predictions: 1 if those are as far apart as the effects, and 0 if they are unrelated. */
    public double calibration() {
        return fields.calibration().estimate();
    }

    public double calibrationStandardError() {
        return fields.calibration().se();
    }

    /** Its share in the predictions that were used: 1 for a teacher used alone, and 0 for a stack, whose teachers have the shares. */
    public double weight() {
        return fields.weight();
    }
}
