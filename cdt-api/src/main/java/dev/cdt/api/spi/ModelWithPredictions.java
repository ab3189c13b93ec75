package dev.cdt.api.spi;

import dev.cdt.api.data.Table;
import java.io.Serializable;
import java.util.Optional;

/** What {@link Model#withTrainingPredictions} returns. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and handed out only as a copy.
record ModelWithPredictions(Model model, double[] predictions) implements Model, Serializable {
    @Override
    public double[] predict(Table covariates) {
        return model.predict(covariates);
    }

    @Override
    public Optional<double[]> trainingPredictions() {
        return Optional.of(predictions.clone());
    }
}
