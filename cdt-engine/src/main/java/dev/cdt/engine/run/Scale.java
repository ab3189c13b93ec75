package dev.cdt.engine.run;

import dev.cdt.api.InputException;
import java.util.Locale;
import java.util.stream.Stream;

/** How the two arms are compared. */
public enum Scale {
    DIFFERENCE,
    RATIO,
    ODDS,
    HAZARD;

    public static Scale named(String name) {
        return Stream.of(values())
                .filter(scale -> scale.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> InputException.unknown(
                        "scale", name, Stream.of(values()).map(Scale::toString).toList()));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
