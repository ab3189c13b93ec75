package dev.cdt.engine.distributions;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, accurate far into its tails. */
public final class Normal {
    private static final double LOG_ROOT_TWO_PI = 0.5 * StrictMath.log(2 * Math.PI);

    private Normal() {}

    public static double logDensity(double x) {
        return -x * x / 2 - LOG_ROOT_TWO_PI;
    }

    /** The logarithm of the chance of exceeding x. */
    public static double logTail(double x) {
        if (x < 0) {
            return StrictMath.log1p(-Erf.erfc(-x / Math.sqrt(2)) / 2);
        }
        if (x < 30) {
            return StrictMath.log(Erf.erfc(x / Math.sqrt(2)) / 2);
        }
        double inverse = 1 / (x * x);
        return logDensity(x) - StrictMath.log(x) + StrictMath.log1p(-inverse * (1 - 3 * inverse * (1 - 5 * inverse)));
    }

    public static double cdf(double x) {
        return StrictMath.exp(logTail(-x));
    }

    public static double quantile(double probability) {
        return Math.sqrt(2) * Erf.erfInv(2 * probability - 1);
    }

    /** The distribution function at x of a standard normal kept between two bounds, which may be infinite. */
    public static double truncatedCdf(double x, double lower, double upper) {
        if (x <= lower || x >= upper) {
            return x >= upper ? 1 : 0;
        }
        if (x < 0) {
            return 1 - truncatedCdf(-x, -upper, -lower);
        }
        double logLower = logTail(lower);
        return StrictMath.expm1(logTail(x) - logLower) / StrictMath.expm1(logTail(upper) - logLower);
    }
}
