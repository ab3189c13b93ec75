package dev.cdt.engine.run;

import dev.cdt.api.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The people whose average effect is estimated. Each row counts for its propensity's {@link #tilt}. */
public enum Target {
    ALL,
    TREATED,
    OVERLAP;

    public static Target named(String name) {
        List<String> names = Arrays.stream(values()).map(Target::toString).toList();
        if (!names.contains(name)) {
            throw InputException.unknown("target", name, names);
        }
        return values()[names.indexOf(name)];
    }

    public double tilt(double propensity) {
        return switch (this) {
            case ALL -> 1;
            case TREATED -> propensity;
            case OVERLAP -> propensity * (1 - propensity);
        };
    }

    /** Whether the effect must be known where only controls are, or else where only the treated are. */
    public boolean needs(boolean onlyControls) {
        return this == ALL || (this == TREATED && !onlyControls);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
