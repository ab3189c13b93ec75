package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;

/** The check of the student's rules against the training data. */
public final class Validation {
    private final Format.Validation fields;

    Validation(Format.Validation fields) {
        this.fields = fields;
    }

    /** The most that the chance of reporting any subgroup should be, if the effect is the same for everyone. */
    public double level() {
        return fields.level();
    }

    /** Whether the same design could be analysed by a recipe that holds no rows out. False in a result of format 1 or 2. */
    public boolean mayUseAllRows() {
        return fields.mayUseAllRows();
    }

    /** Whether any rule passed. Even so, too few held-out rows can leave just one subgroup. */
    public boolean found() {
        return fields.found();
    }
}
