package dev.cdt.engine.design;

import java.util.Locale;

/** The ways people write yes and no. */
public final class Truth {
    private Truth() {}

    /** 1 for yes, 0 for no, NaN for any other text. */
    public static double of(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "1", "1.0", "true", "yes", "t", "y" -> 1;
            case "0", "0.0", "false", "no", "f", "n" -> 0;
            default -> Double.NaN;
        };
    }
}
