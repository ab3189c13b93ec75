package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Predicts each arm's outcome in new rows, as the mean of the folds' models.
 *
 * @param offset subgroup effects that were taken out of the outcomes before the fit
 * @param lowest with {@code highest}, the range of the training outcomes, which predictions never leave
 */
public record Outcomes(List<OutcomeModel.Fitted> folds, RuleEffects offset, double lowest, double highest)
        implements Serializable {
    public double[][] predict(Table covariates, Workers workers) {
        List<double[][]> byFold = workers.map(folds.size(), fold -> checked(folds.get(fold), covariates));
        double[] control = Vectors.average(byFold.stream().map(arms -> arms[0]).toList());
        double[] treated = Vectors.average(byFold.stream().map(arms -> arms[1]).toList());
        return clamp(offset.addTo(new double[][] {control, treated}, covariates, 1));
    }

    double[][] clamp(double[][] byArm) {
        return Arrays.stream(byArm)
                .map(arm -> Vectors.of(arm.length, row -> Math.max(lowest, Math.min(highest, arm[row]))))
                .toArray(double[][]::new);
    }

    static double[][] checked(OutcomeModel.Fitted model, Table covariates) {
        double[][] arms = model.predict(covariates);
        if (arms.length != 2) {
            throw new IllegalStateException("The outcome model must predict 2 arms, not " + arms.length + ".");
        }
        return IntStream.range(0, 2)
                .mapToObj(arm -> PluginCall.predictions("The outcome model", covariates.rowCount(), () -> arms[arm]))
                .toArray(double[][]::new);
    }
}
