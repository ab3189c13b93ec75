package dev.cdt.learn.linear;

/** The target's distribution, with its canonical link. */
enum Family {
    GAUSSIAN,
    BINOMIAL;

    /** Held-out probabilities are kept this far from 0 and 1, so that one surprise cannot decide the penalty. */
    private static final double LEAST_PROBABILITY = 1e-5;

    private static final double LARGEST_LOG_ODDS = -Math.log(LEAST_PROBABILITY / (1 - LEAST_PROBABILITY));

    double mean(double predictor) {
        return this == GAUSSIAN ? predictor : 1 / (1 + Math.exp(-predictor));
    }

    /** The predictor of a constant model; finite even where a class is absent. */
    double link(double mean) {
        return this == GAUSSIAN ? mean : Math.max(-20, Math.min(20, Math.log(mean) - Math.log(Math.max(0, 1 - mean))));
    }

    double variance(double mean) {
        return this == GAUSSIAN ? 1 : Math.max(mean * (1 - mean), 1e-9);
    }

    /** One row's deviance, given both its predictor and the mean that follows from it. */
    double deviance(double target, double predictor, double mean) {
        if (this == GAUSSIAN) {
            return (target - mean) * (target - mean);
        }
        // log(1 + exp(p)) - y p, in a form that neither overflows nor branches.
        return Math.abs(predictor) + (1 - 2 * target) * predictor - 2 * Math.log(0.5 + Math.abs(mean - 0.5));
    }

    double heldOutDeviance(double target, double predictor) {
        double bounded =
                this == GAUSSIAN ? predictor : Math.max(-LARGEST_LOG_ODDS, Math.min(LARGEST_LOG_ODDS, predictor));
        return deviance(target, bounded, mean(bounded));
    }
}
