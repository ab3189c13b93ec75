package dev.cdt.engine.estimand;

import dev.cdt.api.spi.Estimate;

/** An estimand that is held as a logarithm. */
interface Ratio extends Estimand {
    @Override
    default double reported(double estimate) {
        return StrictMath.exp(estimate);
    }

    @Override
    default Estimate held(double estimate, double error) {
        return Estimate.of(StrictMath.log(estimate), error / estimate);
    }

    @Override
    default double reportedError(Estimate estimate) {
        return reported(estimate.effect()) * estimate.standardError();
    }
}
