package dev.cdt.engine.scores;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Scores a cohort: out of fold in its training rows, and by the training rows' models in the others. */
public final class Scoring {
    private static final int FEWEST_TO_SHIFT = 20;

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

    private Scoring(Scoring source, Scores scores) {
        this.propensities = source.propensities;
        this.reweighted = source.reweighted;
        this.scores = scores;
    }

    /** The same rows and models, with other weights. */
    public Scoring with(Split weighted) {
        return reweighted.apply(weighted);
    }

    public Scores scores() {
        return scores;
    }

    /**
     * A target's weights come from the propensity model, and its errors would shift an average of effects that vary. Predictions
     * that differ by a constant in each subgroup remove that, and give the target's own doubly robust score: the controls'
     * shape for the treated, and the shape of the outcome whatever the arm for the overlap.
     */
    public Scoring forTarget(Target target, RuleSet rules) {
        Study study = scores.study();
        double[] chances = scores.propensities(1);
        return new Scoring(this, Scores.of(study, chances, () -> {
            double[] control = scores.predictions(0);
            double[] effects = Vectors.minus(scores.predictions(1), control);
            double[] constants = meansIn(rules, study, effects);
            double[] shape = target == Target.TREATED
                    ? control
                    : Vectors.plus(control, Vectors.product(chances, Vectors.minus(effects, constants)));
            return new double[][] {shape, Vectors.plus(shape, constants)};
        }));
    }

    /** Planned rules may name the strata, leave rows out, or have none. */
    private static double[] meansIn(RuleSet rules, Study study, double[] values) {
        Table table = Factor.testable(study);
        double[] weights = study.weights();
        if (!rules.isPartition()) {
            return RuleEffects.fit(rules, table, values, weights).predict(table);
        }
        double[] means = values.clone();
        for (Rule rule : rules.rules()) {
            int[] rows = rule.rows(table);
            double mean =
                    rows.length == 0 ? 0 : Vectors.mean(Vectors.select(values, rows), Vectors.select(weights, rows));
            Arrays.stream(rows).forEach(row -> means[row] = mean);
        }
        return means;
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

    /** For each arm, the shifts of {@link #centredApart} for rows that are not in memory. Few rows' would add more noise than they remove. */
    public List<RuleEffects> shifts(RuleSet partition) {
        Study study = scores.study();
        int[] arms = scores.arms();
        List<int[]> subgroups = partition.rules().stream()
                .map(rule -> rule.rows(Factor.testable(study)))
                .toList();
        return IntStream.range(0, 2)
                .mapToObj(arm -> {
                    double[] residuals = Vectors.minus(study.outcome(), scores.predictions(arm));
                    double[] chances = scores.propensities(arm);
                    double[] weights = study.weights();
                    return new RuleEffects(
                            partition.rules(),
                            subgroups.stream()
                                    .map(rows -> Sides.of(row -> arms[row] == arm, rows)
                                            .left())
                                    .map(own -> study.select(own).clusterCount() < FEWEST_TO_SHIFT
                                            ? 0
                                            : Vectors.mean(
                                                    Vectors.select(residuals, own),
                                                    Vectors.of(own.length, i -> weights[own[i]] / chances[own[i]])))
                                    .toList());
                })
                .toList();
    }

    /** What scores rows that are not in memory. It has the outcome model only if the cohort's scores needed that. */
    public Scorer forOtherRows() {
        // Other rows' strata may have shares that none of these has.
        boolean counted = scores.study().isStratified() && propensities.folds().isEmpty();
        return new Scorer(counted ? Propensities.Clip.NONE : propensities.clip(), propensities.folds(), used);
    }
}
