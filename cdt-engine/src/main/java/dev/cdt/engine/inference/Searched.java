package dev.cdt.engine.inference;

import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.estimand.Normal;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.engine.stage.Recipe;

/** A subgroup's estimate from the very rows that found it, and what the search leaves of it. */
record Searched(Estimate plain, Recipe.Leeway leeway) {
    /** As it is if it also had to stay within these distances below and above. */
    Searched within(double below, double above) {
        return new Searched(
                plain,
                new Recipe.Leeway(
                        Math.min(below, leeway.below()),
                        Math.min(above, leeway.above()),
                        leeway.logCandidates(),
                        leeway.blur()));
    }

    Truncation truncation() {
        return new Truncation(
                plain.effect(),
                -leeway.below(),
                leeway.above(),
                Math.hypot(plain.standardError(), leeway.blur()),
                plain.degreesOfFreedom());
    }

    /**
     * The hybrid interval, stretched to hold the ordinary one. When a split only just passed, the hybrid alone can lie
     * wholly on the far side of the overall effect, and its median can too; so the estimate has its bias taken off instead.
     */
    Bounds bounds() {
        if (!Reported.hasError(plain)) {
            return Bounds.of(plain);
        }
        Truncation truncation = truncation();
        Bounds hybrid =
                truncation.hybrid(Normal.withLogTail(StrictMath.log(Truncation.BETA / 2) - leeway.logCandidates()));
        double margin = StudentT.critical(plain.degreesOfFreedom()) * truncation.error();
        return new Bounds(
                truncation.debiased(),
                Math.min(hybrid.lower(), plain.effect() - margin),
                Math.max(hybrid.upper(), plain.effect() + margin));
    }

    /** The subgroup's report, corrected. One that has no error stays as it is. */
    Reported restating(Reported uncorrected) {
        Bounds bounds = bounds();
        return Reported.hasError(plain) ? uncorrected.restated(estimate(bounds), bounds) : uncorrected;
    }

    /**
     * The corrected estimate, with the standard error that its interval's width implies. Each arm's mean takes the share
     * of the correction that it has of the variance.
     */
    Estimate estimate(Bounds bounds) {
        if (!Reported.hasError(plain)) {
            return plain;
        }
        double error = (bounds.upper() - bounds.lower()) / 2 / StudentT.critical(plain.degreesOfFreedom());
        Estimate corrected = Estimate.of(bounds.estimate(), error).withDegreesOfFreedom(plain.degreesOfFreedom());
        return plain.armMeans()
                .map(arms -> {
                    double share = Math.max(
                            0,
                            Math.min(
                                    1,
                                    (arms.treatedVariance() - arms.covariance()) / Math.pow(plain.standardError(), 2)));
                    double treated = arms.treated() + share * (bounds.estimate() - plain.effect());
                    return corrected.withArmMeans(
                            ArmMeans.of(treated, treated - bounds.estimate(), Double.NaN, Double.NaN, Double.NaN));
                })
                .orElse(corrected);
    }
}
