package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.discovery.ArmScoring;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.document.SensitivityFormat.Sensitivity;
import dev.cdt.engine.document.SensitivityFormat.Yardstick;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * One arm's sensitivity to hidden confounding, by the bound of Chernozhukov, Cinelli, Newey, Sharma and Syrgkanis (2022).
 * A trial has none.
 *
 * @param subgroups one for each rule; empty where the effect was withheld
 */
public record Sensitivities(Optional<Sensitivity> overall, List<Optional<Sensitivity>> subgroups) {
    /** Measures it from the scores of the outcome itself. */
    public record Measure(Settings settings, ArmScoring armScoring, Workers workers) {
        @Inject
        public Measure {}

        /** For the treated arm at an index. */
        public Sensitivities of(Fits fits, int index, Estimates estimates) {
            List<Rule> rules = estimates.rules().rules();
            if (!settings.observational()) {
                return new Sensitivities(Optional.empty(), Collections.nCopies(rules.size(), Optional.empty()));
            }
            ArmFit fit = armScoring.forEveryone(fits, index + 1);
            // The training rows, since on a cluster no others are in memory.
            Scores training = fit.scoring().scores().select(fit.split().trainingRows());
            // No effect on any other scale is no difference in means, so the bound is applied to that.
            UnaryOperator<Reported> difference = effect -> fit.estimand().equals(Estimand.DIFFERENCE)
                            || Double.isNaN(effect.estimate().effect())
                    ? effect
                    : effect.asDifference();
            Optional<Sensitivity> overall =
                    of(difference.apply(estimates.overall()), training, Yardsticks.strongest(training, workers));
            return new Sensitivities(
                    overall,
                    IntStream.range(0, rules.size())
                            .mapToObj(g -> of(
                                    difference.apply(estimates.subgroups().get(g)),
                                    meeting(rules.get(g), training),
                                    Optional.empty()))
                            .toList());
        }

        private static Scores meeting(Rule rule, Scores rows) {
            return rows.select(rule.rows(Factor.testable(rows.study())));
        }

        private static Optional<Sensitivity> of(Reported difference, Scores rows, Optional<Yardstick> yardstick) {
            double size = Math.abs(difference.estimate().effect());
            double scale = Double.isNaN(size) || rows.study().rowCount() == 0
                    ? 0
                    : Math.sqrt(residualVariance(rows)
                            * weightVariance(rows.propensities(1), rows.study().weights()));
            double margin = Math.max(
                    0,
                    Math.max(difference.bounds().lower(), -difference.bounds().upper()));
            return scale > 0
                    ? Optional.of(new Sensitivity(share(size / scale), share(margin / scale), scale, yardstick))
                    : Optional.empty();
        }
    }

    /** The c at which c / √(1 − c), the bound's factor for two equal shares, is f. */
    static double share(double f) {
        return 2 * f / (Math.sqrt(f * f + 4) + f);
    }

    /** Each row's predicted outcome in its own arm. */
    static double[] fitted(Scores rows) {
        double[][] predictions = {rows.predictions(0), rows.predictions(1)};
        int[] arms = rows.arms();
        return Vectors.of(arms.length, row -> predictions[arms[row]][row]);
    }

    /** About each arm's own mean residual, since the outcome model need not know of these rows' effect. */
    static double residualVariance(Scores rows) {
        Study study = rows.study();
        double[] residuals = Vectors.minus(study.outcome(), fitted(rows));
        double[] weights = study.weights();
        double squares = 0;
        for (int[] arm : List.of(study.controlRows(), study.treatedRows())) {
            double[] own = Vectors.select(weights, arm);
            squares += arm.length == 0
                    ? 0
                    : Vectors.sum(own, 0, own.length) * Vectors.variance(Vectors.select(residuals, arm), own);
        }
        return squares / Vectors.sum(weights, 0, weights.length);
    }

    /** The mean of α², for α = z/e − (1 − z)/(1 − e). Its expectation given e is steadier than its value. */
    static double weightVariance(double[] propensities, double[] weights) {
        return Vectors.mean(
                Vectors.of(weights.length, row -> 1 / (propensities[row] * (1 - propensities[row]))), weights);
    }
}
