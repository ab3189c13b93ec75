package dev.cdt.teacher.rridge;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.learn.plugin.DeclaredPlugin;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;

/**
 * The R-learner of Nie and Wager (2021) with a linear effect and a ridge penalty. It sees an effect that is spread thinly over
 * many covariates, which trees do not.
 */
public final class RidgeTeacher extends DeclaredPlugin implements Teacher {
    public RidgeTeacher() {
        super(
                "rridge",
                "R-learner with ridge regression",
                Set.of(Capability.WEIGHTS, Capability.OUT_OF_SAMPLE_PREDICTIONS));
    }

    @Override
    public OptionalDouble estimatedSeconds(int rows, int columns, Context context) {
        double square = (double) columns * columns;
        return OptionalDouble.of(5e-10 * square * (rows + 2.0 * columns) + 6e-8 * rows * columns);
    }

    @Override
    public Model fit(Study study, Context context) {
        double[] given = study.weights();
        // Scaled to add up to the effective number of rows, so that the likelihood is on its usual scale.
        double scale = Arrays.stream(given).sum() / Vectors.dot(given, given);
        double[] exposures = Vectors.minus(study.treatment(), context.propensities());
        double[] residuals = Vectors.minus(study.outcome(), context.expectedOutcomes());
        double[] weights = Vectors.of(given.length, row -> scale * given[row] * exposures[row] * exposures[row]);
        Standardiser standardiser = Standardiser.of(study.covariates(), weights, context.seed());
        Ridge ridge = new Ridge(
                standardiser.apply(study.covariates()),
                Vectors.of(given.length, row -> residuals[row] / exposures[row]),
                weights,
                scale * Arrays.stream(given).sum(),
                context.workers());
        return new Model() {
            @Override
            public double[] predict(Table covariates) {
                return ridge.predict(standardiser.apply(covariates), covariates.rowCount());
            }

            @Override
            public Optional<double[]> trainingPredictions() {
                return Optional.of(ridge.leaveOneOut());
            }
        };
    }
}
