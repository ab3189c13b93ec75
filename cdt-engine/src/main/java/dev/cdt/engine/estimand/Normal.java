package dev.cdt.engine.estimand;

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

    /** The mean of a standard normal kept between two bounds, which may be infinite. */
    public static double truncatedMean(double lower, double upper) {
        if (upper - lower < 1e-6 || lower + upper < 0) {
            return upper - lower < 1e-6 ? (lower + upper) / 2 : -truncatedMean(-upper, -lower);
        }
        double logLower = logTail(lower);
        return (StrictMath.exp(logDensity(lower) - logLower) - StrictMath.exp(logDensity(upper) - logLower))
                / -StrictMath.expm1(logTail(upper) - logLower);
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

    /** The density at x of 0 or more over the chance of exceeding it, to 0.3% (Börjesson and Sundberg 1979). */
    public static double roughHazard(double x) {
        return 0.661 * x + 0.339 * Math.sqrt(x * x + 5.51);
    }

    /** The x whose chance of being exceeded has this logarithm, which must be below that of a half. */
    public static double withLogTail(double log) {
        double x = Math.sqrt(-2 * log);
        for (int step = 0; step < 20; step++) {
            x += (logTail(x) - log) * StrictMath.exp(logTail(x) - logDensity(x));
        }
        return x;
    }
}
