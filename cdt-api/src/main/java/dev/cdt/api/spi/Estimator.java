package dev.cdt.api.spi;

import dev.cdt.api.data.Study;

/** Estimates the average treatment effect in a set of rows. */
public interface Estimator extends Plugin {
    /**
     * Called for each subgroup's held-out rows, and for all rows together. Each arm has at least two rows (and two
     * clusters). The context's propensities and outcome predictions are for these rows, from models that did not see
     * them.
     */
    Estimate estimate(Study rows, Context context);
}
