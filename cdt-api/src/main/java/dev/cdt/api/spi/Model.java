package dev.cdt.api.spi;

import dev.cdt.api.data.Table;
import java.util.Optional;

/** A fitted teacher or regressor. A lambda is enough. It may be called from several threads at once. */
@FunctionalInterface
public interface Model {
    /** One finite prediction for each row of a table that has the columns, and levels, of the one it was fitted to. */
    double[] predict(Table covariates);

    /**
     * One finite prediction for each row it was fitted to. A teacher gives these if it declares {@link
     * Capability#OUT_OF_SAMPLE_PREDICTIONS} or {@link Capability#IN_SAMPLE_PREDICTIONS}.
     */
    default Optional<double[]> trainingPredictions() {
        return Optional.empty();
    }

    /** This model with predictions for the rows it was fitted to. It is serializable if this model is. */
    default Model withTrainingPredictions(double[] predictions) {
        return new ModelWithPredictions(this, predictions.clone());
    }
}
