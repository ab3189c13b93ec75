package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The training rows' models, as they travel to held-out rows in another process. */
public record Scorer(
        Propensities.Clip clip,
        List<Model> propensityFolds,
        @Nullable Outcomes outcomes) implements Serializable {
    /** For rows whose propensities the user did not supply. They are not yet clipped. */
    public double[] propensities(Table covariates, Workers workers) {
        return propensityFolds.isEmpty()
                ? Vectors.of(covariates.rowCount(), row -> clip.lower())
                : Propensities.predict(propensityFolds, covariates, workers);
    }

    public Scores score(Study rows, double[] propensities, Workers workers) {
        return Scores.of(
                rows,
                clip.apply(propensities),
                () -> Objects.requireNonNull(outcomes, "The estimator asks for predictions in some rows only.")
                        .predict(rows.covariates(), workers));
    }
}
