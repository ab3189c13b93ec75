package dev.cdt.api.spi;

import dev.cdt.api.data.Sample;
import java.io.Serializable;

/** Predicts a number from covariates. Outcome models, propensity models and meta-learners are built from these. */
public interface Regressor extends Plugin {
    /**
     * Fits a model of the target's conditional mean, which must be able to {@link Model#predict} new rows. The target
     * may be 0/1, or constant. To be sent to Spark executors, the model must also be {@link Serializable}.
     */
    Model fit(Sample sample, Context context);
}
