package dev.cdt.engine.estimand;

import dev.cdt.api.spi.Estimate;
import java.util.Optional;

/** An estimate with its 95% interval. */
public record Bounds(double estimate, double lower, double upper) {
    public static Bounds of(Estimate estimate) {
        double margin = Reported.hasError(estimate)
                ? StudentT.critical(estimate.degreesOfFreedom()) * estimate.standardError()
                : Double.NaN;
        return new Bounds(estimate.effect(), estimate.effect() - margin, estimate.effect() + margin);
    }

    static Bounds everything(double estimate) {
        return new Bounds(estimate, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    public Bounds logarithms() {
        return new Bounds(StrictMath.log(estimate), StrictMath.log(lower), StrictMath.log(upper));
    }

    /** With the error of the longer side, so that whatever compares subgroups by their errors is cautious. */
    public Estimate asEstimate(double degrees) {
        return Estimate.of(estimate, Math.max(upper - estimate, estimate - lower) / StudentT.critical(degrees))
                .withDegreesOfFreedom(degrees);
    }

    /** The treated rate over the control rate, with the delta method's interval for its logarithm. */
    public static Optional<Bounds> riskRatio(Estimate estimate) {
        return estimate.armMeans()
                .filter(arms -> arms.treated() > 1e-12 && arms.control() > 1e-12 && Reported.hasError(estimate))
                .map(arms -> {
                    double variance = arms.treatedVariance() / (arms.treated() * arms.treated())
                            + arms.controlVariance() / (arms.control() * arms.control())
                            - 2 * arms.covariance() / (arms.treated() * arms.control());
                    double factor =
                            StrictMath.exp(StudentT.critical(estimate.degreesOfFreedom()) * Math.sqrt(variance));
                    double ratio = arms.treated() / arms.control();
                    return new Bounds(ratio, ratio / factor, ratio * factor);
                });
    }
}
