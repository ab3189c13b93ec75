package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Strata;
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
    /**
     * Each row's chance of one arm, were it in that arm or the control, where the user supplied none. It is not yet clipped,
     * and is 0 in a stratum that lacks the arm.
     */
    public double[] chances(Cohort rows, int arm, Workers workers) {
        Study study = rows.study();
        if (!study.isStratified()) {
            return propensityFolds.isEmpty()
                    ? Vectors.of(study.rowCount(), row -> clip.lower())
                    : Propensities.predict(propensityFolds, study.covariates(), workers);
        }
        double[] shares = Strata.shares(study, rows.arms(), arm);
        double[] modelled = propensityFolds.isEmpty()
                ? shares
                : Propensities.predict(propensityFolds, Propensities.withShares(study.covariates(), shares), workers);
        return Vectors.of(shares.length, row -> shares[row] == 0 ? 0 : modelled[row]);
    }

    /** The same for rows of two arms, or what the user supplied. */
    public double[] propensities(Cohort pair, Workers workers) {
        return pair.propensities().orElseGet(() -> chances(pair, 1, workers));
    }

    /** Takes the rows' propensities before they are clipped. */
    public Scores score(Study rows, double[] propensities, Workers workers) {
        return Scores.of(rows, clip.apply(propensities), () -> predict(rows.covariates(), workers));
    }

    /** The control's outcomes, and then the arm's. */
    public double[][] predict(Table covariates, Workers workers) {
        return Objects.requireNonNull(outcomes, "The estimator asks for predictions in some rows only.")
                .predict(covariates, workers);
    }
}
