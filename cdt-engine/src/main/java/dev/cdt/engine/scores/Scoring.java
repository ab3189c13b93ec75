package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Scores a cohort: out of fold in its training rows, and by the training rows' models in the others. */
public final class Scoring {
    private final Propensities propensities;
    private final Scores scores;
    private volatile @Nullable Outcomes used;

    public Scoring(
            Split split,
            Propensities propensities,
            Supplier<double[][]> outOfFold,
            Supplier<Outcomes> outcomes,
            Workers workers) {
        this.propensities = propensities;
        this.scores = Scores.of(split.study(), propensities.values(), () -> {
            double[][] training = outOfFold.get();
            double[][] holdout = outcomes.get().predict(split.heldOutCovariates(), workers);
            used = outcomes.get();
            return new double[][] {split.join(training[0], holdout[0]), split.join(training[1], holdout[1])};
        });
    }

    public Scores scores() {
        return scores;
    }

    /** The scores that estimate the effects under some rules, for the people whom the rows are weighted to stand for. */
    public Scores estimating(RuleSet rules, Target target, boolean heldOut) {
        Scores own = target == Target.ALL ? scores : withConstantEffects(rules, target);
        return heldOut ? own : centred(own, rules);
    }

    /**
     * A target's weights come from the propensity model, and its errors would shift an average of effects that vary. Predictions
     * that differ by a constant in each subgroup remove that, and give the target's own doubly robust score: the controls'
     * shape for the treated, and the shape of the outcome whatever the arm for the overlap.
     */
    private Scores withConstantEffects(RuleSet rules, Target target) {
        Study study = scores.study();
        double[] chances = scores.propensities(1);
        return Scores.of(study, chances, () -> {
            double[] control = scores.predictions(0);
            double[] effects = Vectors.minus(scores.predictions(1), control);
            double[] constants = RuleEffects.fit(rules, study.covariates(), effects, study.weights())
                    .predict(study.covariates());
            double[] shape = target == Target.TREATED
                    ? control
                    : Vectors.plus(control, Vectors.product(chances, Vectors.minus(effects, constants)));
            return new double[][] {shape, Vectors.plus(shape, constants)};
        });
    }

    /**
     * The scores once each arm's predictions are shifted to its mean in each subgroup. The outcome model knows of no
     * subgroups, and what it misses in them would be noise. A subgroup's mean score is then Hájek's estimate.
     */
    private static Scores centred(Scores scores, RuleSet partition) {
        Study study = scores.study();
        double[] treatment = study.treatment();
        double[] outcome = study.outcome();
        double[] weights = study.weights();
        double[][] predictions = {scores.predictions(0), scores.predictions(1)};
        double[][] chances = {scores.propensities(0), scores.propensities(1)};
        for (Rule rule : partition.rules()) {
            int[] rows = rule.rows(study.covariates());
            for (int arm = 0; arm < 2; arm++) {
                int own = arm;
                double shift = Vectors.mean(
                        Vectors.of(rows.length, i -> outcome[rows[i]] - predictions[own][rows[i]]),
                        Vectors.of(
                                rows.length,
                                i -> treatment[rows[i]] == own ? weights[rows[i]] / chances[own][rows[i]] : 0));
                Arrays.stream(rows).forEach(row -> predictions[own][row] += shift);
            }
        }
        return Scores.of(study, chances[1], () -> predictions);
    }

    /** What scores rows that are not in memory. It has the outcome model only if the cohort's scores needed that. */
    public Scorer forOtherRows() {
        return new Scorer(propensities.clip(), propensities.folds(), used);
    }
}
