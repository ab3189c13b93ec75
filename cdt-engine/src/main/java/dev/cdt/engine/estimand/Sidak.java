package dev.cdt.engine.estimand;

/**
 * Šidák's correction for several two-sided tests. For normal deviates it holds however they are correlated, as those of
 * arms with the same controls are.
 */
public final class Sidak {
    private Sidak() {}

    /** The level of each test, for one level in all. */
    public static double level(double level, int tests) {
        return tests == 1 ? level : -StrictMath.expm1(StrictMath.log1p(-level) / tests);
    }

    /** The least p-value, corrected. */
    public static double p(double least, int tests) {
        return tests == 1 ? least : -StrictMath.expm1(StrictMath.log1p(-least) * tests);
    }
}
