package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Scores a cohort: out of fold in its training rows, and by the training rows' models in the others. */
public final class Scoring {
    private final Propensities propensities;
    private final Scores scores;
    private final Function<Split, Scoring> reweighted;
    private volatile @Nullable Outcomes used;

    public Scoring(
            Split split,
            Propensities propensities,
            Supplier<double[][]> outOfFold,
            Supplier<Outcomes> outcomes,
            Workers workers) {
        this.propensities = propensities;
        this.reweighted = other -> new Scoring(other, propensities, outOfFold, outcomes, workers);
        this.scores = Scores.of(split.study(), propensities.values(), () -> {
            double[][] training = outOfFold.get();
            double[][] holdout = outcomes.get().predict(split.heldOutCovariates(), workers);
            used = outcomes.get();
            return new double[][] {split.join(training[0], holdout[0]), split.join(training[1], holdout[1])};
        });
    }

    /** The same rows and models, with other weights. */
    public Scoring with(Split weighted) {
        return reweighted.apply(weighted);
    }

    public Scores scores() {
        return scores;
    }

    /**
     * The scores once each arm's predictions are shifted to its mean in each subgroup. The outcome model knows of no
     * subgroups, and what it misses in them would be noise. A subgroup's mean score is then Hájek's estimate.
     */
    public Scores centredIn(RuleSet partition) {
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

    /**
     * As {@link #centredIn}, but each unit's shift comes from its subgroup's other units. A small subgroup's scores then still
     * show all their error, and one that lacks an arm is left as it is.
     */
    public Scores centredApart(RuleSet partition) {
        Study study = scores.study();
        int[] arms = scores.arms();
        int[] clusters = study.clusters();
        double[] outcome = study.outcome();
        double[] weights = study.weights();
        double[][] predictions = {scores.predictions(0), scores.predictions(1)};
        double[][] chances = {scores.propensities(0), scores.propensities(1)};
        for (Rule rule : partition.rules()) {
            int[] rows = rule.rows(Factor.testable(study));
            for (int arm = 0; arm < 2; arm++) {
                double[] residuals = new double[study.clusterCount()];
                double[] masses = new double[residuals.length];
                for (int row : rows) {
                    double weight = arms[row] == arm ? weights[row] / chances[arm][row] : 0;
                    residuals[clusters[row]] += weight * (outcome[row] - predictions[arm][row]);
                    masses[clusters[row]] += weight;
                }
                double residual = Arrays.stream(residuals).sum();
                double mass = Arrays.stream(masses).sum();
                for (int row : rows) {
                    double others = mass - masses[clusters[row]];
                    predictions[arm][row] += others > 0 ? (residual - residuals[clusters[row]]) / others : 0;
                }
            }
        }
        return Scores.of(study, chances[1], () -> predictions);
    }

    /** What scores rows that are not in memory. It has the outcome model only if the cohort's scores needed that. */
    public Scorer forOtherRows() {
        return new Scorer(propensities.clip(), propensities.folds(), used);
    }
}
