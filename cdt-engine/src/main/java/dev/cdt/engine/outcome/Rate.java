package dev.cdt.engine.outcome;

import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Normal;
import java.util.Optional;

/** A share of events among so many independent rows, with Wilson's score interval. */
record Rate(double value, double rows) {
    private static final double Z = Normal.quantile(0.975);

    /** The events, or the rows without one if those are fewer. */
    double rarer() {
        return Math.min(value, 1 - value) * rows;
    }

    double lower() {
        return Math.max(0, bound(-1));
    }

    double upper() {
        return Math.min(1, bound(1));
    }

    /** This rate less another, with Newcombe's hybrid score interval. */
    Bounds minus(Rate other) {
        double difference = value - other.value;
        return new Bounds(
                difference,
                difference - Math.hypot(value - lower(), other.upper() - other.value),
                difference + Math.hypot(upper() - value, other.value - other.lower()));
    }

    /** This rate over another, with Koopman's score interval. Empty if the other is 0. */
    Optional<Bounds> over(Rate other) {
        if (other.value < 1e-12) {
            return Optional.empty();
        }
        double ratio = value / other.value;
        return Optional.of(new Bounds(ratio, value < 1e-12 ? 0 : ratioAt(Z, other), ratioAt(-Z, other)));
    }

    private double bound(int sign) {
        return (2 * rows * value + Z * Z + sign * Z * Math.sqrt(Z * Z + 4 * rows * value * (1 - value)))
                / (2 * (rows + Z * Z));
    }

    /** The supposed ratio at which the score statistic, which falls as it rises, has this value. */
    private double ratioAt(double deviate, Rate other) {
        double low = -40;
        double high = 40;
        while (high - low > 1e-10) {
            double middle = (low + high) / 2;
            double ratio = StrictMath.exp(middle);
            // The likeliest control rate, given that ratio, is the smaller root of a quadratic.
            double b = rows * (ratio + value) + other.rows * (1 + other.value * ratio);
            double c = rows * value + other.rows * other.value;
            double control = 2 * c / (b + Math.sqrt(Math.max(0, b * b - 4 * (rows + other.rows) * ratio * c)));
            double variance = ratio * control * (1 - ratio * control) / rows
                    + ratio * ratio * control * (1 - control) / other.rows;
            if (value - ratio * other.value > deviate * Math.sqrt(Math.max(0, variance))) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return StrictMath.exp(low);
    }
}
