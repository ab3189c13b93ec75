package dev.cdt.engine.result;

import dev.cdt.engine.document.SensitivityFormat;
import java.util.Optional;

/**
 * How strong a hidden confounder must be to explain an observational difference away. Its strength is two shares, from 0 to
 * 1: of the outcome's residual variance, and of the variance of the inverse-propensity weights.
 */
public final class Sensitivity {
    private final SensitivityFormat.Sensitivity fields;

    Sensitivity(SensitivityFormat.Sensitivity fields) {
        this.fields = fields;
    }

    /** The robustness value: a confounder with both shares below this cannot bring the estimate to 0. */
    public double robustness() {
        return fields.robustness();
    }

    /** The same for the nearer end of the interval; 0 if that holds 0 already, and NaN if there is none. */
    public double intervalRobustness() {
        return fields.intervalRobustness();
    }

    /** The most that a confounder with these shares can move the difference, in the outcome's unit. */
    public double bound(double outcomeShare, double treatmentShare) {
        return fields.biasScale() * Math.sqrt(outcomeShare * treatmentShare / (1 - treatmentShare));
    }

    /** Only an overall effect has one, and only if some covariate predicts both the outcome and the treatment. */
    public Optional<Yardstick> yardstick() {
        return fields.yardstick().map(Yardstick::new);
    }
}
