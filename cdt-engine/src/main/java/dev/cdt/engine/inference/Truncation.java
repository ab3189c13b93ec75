package dev.cdt.engine.inference;

import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.engine.estimand.StudentT;
import java.util.function.DoubleUnaryOperator;

/**
 * An estimate that was reported only because it fell in some range. Given that, it is a truncated normal, whose
 * distribution function falls as the true effect grows (Andrews, Kitagawa and McCloskey 2024).
 *
 * @param lower with {@code upper}, that range as distances from the estimate, the first of them negative
 * @param degrees of freedom of its standard error
 */
record Truncation(double estimate, double lower, double upper, double error, double degrees) {
    private static final double ALPHA = 0.05;

    /** The hybrid also conditions on a simultaneous interval that fails this often: the authors' α/10. */
    static final double BETA = ALPHA / 10;

    /** A conditional bound more standard errors away than this is lost to rounding. */
    private static final double FARTHEST = 1e6;

    /** Its bounds are NaN if the estimate is at the very end of its range. */
    Bounds conditional() {
        return bounds(Double.POSITIVE_INFINITY, ALPHA / 2);
    }

    /**
     * At the very end of its range, as discrete outcomes can be, the hybrid shrinks to a point. The simultaneous interval
     * then stands in.
     *
     * @param reach of the simultaneous interval, in standard errors
     */
    Bounds hybrid(double reach) {
        return Double.isNaN(conditional().lower())
                ? new Bounds(estimate, estimate - reach * widened(), estimate + reach * widened())
                : bounds(reach, (ALPHA - BETA) / (2 * (1 - BETA)));
    }

    /** The estimate less the bias that the truncation gives it if the effect is as estimated; and so once more. */
    double debiased() {
        double shift = 0;
        for (int step = 0; step < 2; step++) {
            shift = -Normal.truncatedMean(lower / error - shift, upper / error - shift);
        }
        return estimate + error * shift;
    }

    /** The standard error, widened as a t interval is, so that an estimate far from its bounds keeps its usual interval. */
    private double widened() {
        return error * StudentT.critical(degrees) / Normal.quantile(1 - ALPHA / 2);
    }

    /**
     * Spans the intervals from both errors. Near a bound a larger error shifts the interval as well as stretching it, so
     * the widened one alone would miss one end.
     */
    private Bounds bounds(double reach, double tail) {
        double widened = widened();
        return new Bounds(
                effectAt(0.5, error, reach),
                Math.min(effectAt(1 - tail, error, reach), effectAt(1 - tail, widened, reach)),
                Math.max(effectAt(tail, error, reach), effectAt(tail, widened, reach)));
    }

    private double effectAt(double probability, double scale, double reach) {
        DoubleUnaryOperator cdf = shift -> Normal.truncatedCdf(
                -shift, Math.max(lower / scale - shift, -reach), Math.min(upper / scale - shift, reach));
        return estimate + scale * solve(cdf, probability, Math.min(reach, FARTHEST));
    }

    private static double solve(DoubleUnaryOperator falling, double target, double reach) {
        double low = -reach;
        double high = reach;
        while (high - low > 1e-13 * Math.max(1, Math.abs(low))) {
            double middle = (low + high) / 2;
            if (falling.applyAsDouble(middle) > target) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return Math.abs(low) > 0.99 * FARTHEST ? Double.NaN : low;
    }
}
