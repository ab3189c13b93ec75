package dev.cdt.engine.estimand;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;

/** Student's t distribution. Degrees of freedom may be fractional or infinite. */
public final class StudentT {
    private static final double AS_GOOD_AS_NORMAL = 1e7;

    private StudentT() {}

    /** The multiple of a standard error that gives a 95% interval. */
    public static double critical(double degrees) {
        double z = Normal.quantile(0.975);
        if (degrees > 1000) {
            // Fisher's expansion, exact to 1e-8 here, and free of a root finder's tolerance.
            return z
                    + (z * z * z + z) / (4 * degrees)
                    + (5 * Math.pow(z, 5) + 16 * z * z * z + 3 * z) / (96 * degrees * degrees);
        }
        return new TDistribution(null, degrees, 1e-12).inverseCumulativeProbability(0.975);
    }

    public static double twoSidedP(double t, double degrees) {
        return degrees > AS_GOOD_AS_NORMAL
                ? 2 * Normal.cdf(-Math.abs(t))
                : Beta.regularizedBeta(degrees / (degrees + t * t), degrees / 2, 0.5);
    }

    /** The normal deviate with about the same tail as |t| (Wallace 1959), which never underflows as a p-value would. */
    public static double toNormal(double t, double degrees) {
        return Double.isInfinite(degrees)
                ? Math.abs(t)
                : (8 * degrees + 1) / (8 * degrees + 3) * Math.sqrt(degrees * StrictMath.log1p(t * t / degrees));
    }
}
