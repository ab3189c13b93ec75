package dev.cdt.engine.estimand;

import org.apache.commons.math3.special.Gamma;

/** The chi-square distribution. Degrees of freedom may be fractional. */
public final class ChiSquared {
    private ChiSquared() {}

    /** The chance of a larger value. */
    public static double tail(double value, double degrees) {
        return Gamma.regularizedGammaQ(degrees / 2, value / 2);
    }
}
