package dev.cdt.learn.bart;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Bayesian additive regression trees (Chipman, George and McCulloch 2010) as a model of each arm's mean: trees that the arms
 * share, and trees for their difference. The chains are short, so they learn which covariates to propose (after Linero 2018),
 * and they give a mean and no intervals. Immutable.
 */
public final class AdditiveTrees implements Serializable {
    private static final long serialVersionUID = 1;

    /** Draws that are close together add size to the model and little else. */
    private static final int KEPT_DRAWS = 40;

    private static final int MIN_LEAF = 5;
    private static final int SWEEPS_TO_A_FOCUS = 10;

    /**
     * How much to sample.
     *
     * @param effectTrees 0 where the rows have no arms
     * @param sweeps of each chain, of which the first half is discarded
     */
    public record Plan(int trees, int effectTrees, int chains, int sweeps) {
        /**
         * Few rows support few trees, few columns are soon searched, and many rows are dear. Several short chains do better
         * than one long one.
         */
        public static Plan forSize(int rows, int columns) {
            int trees = Math.max(15, Math.min(80, Math.min(rows / 30, 20 + 3 * columns)));
            int useful = Math.max(120, Math.min(1500, Math.min(rows / 2, 30 * columns)));
            int sweeps = Math.min(useful, Math.max(300, 6_000_000 / rows));
            int chains = Math.max(1, sweeps / 400);
            return new Plan(trees, 2 * trees / 3, chains, sweeps / chains);
        }
    }

    private final double centre;
    private final StepFunction shared = new StepFunction();
    private final StepFunction[] own = {new StepFunction(), new StepFunction()};

    private AdditiveTrees(double centre) {
        this.centre = centre;
    }

    /**
     * Samples the trees, on covariates that are numeric and complete.
     *
     * @param arms each row's, 0 or 1
     */
    public static AdditiveTrees fit(Sample sample, double[] arms, Plan plan, Context context) {
        double[] target = sample.target();
        AdditiveTrees model = new AdditiveTrees(Vectors.mean(target, sample.weights()));
        if (Vectors.isConstant(target)) {
            return model;
        }
        Observations data = Observations.of(sample, arms, 1);
        Cuts cuts = Cuts.of(sample.covariates(), context.workers());
        for (int index = 0; index < plan.chains(); index++) {
            model.run(data, cuts, plan, context.seed().split(index).random(), context.workers());
        }
        return model;
    }

    /** For each arm, each row's mean. The table must have the fitted one's columns, in the same order. */
    public double[][] predict(Table covariates) {
        Workers alone = Workers.of(1);
        double[] both = shared.at(covariates, alone);
        return Arrays.stream(own)
                .map(arm -> arm.at(covariates, alone))
                .map(arm -> Vectors.of(arm.length, row -> centre + both[row] + arm[row]))
                .toArray(double[][]::new);
    }

    private void run(Observations data, Cuts cuts, Plan plan, SplittableRandom random, Workers workers) {
        Ensemble baseline = new Ensemble(cuts, new TreePrior(plan.trees(), 0.95, 2, MIN_LEAF), random, workers);
        Ensemble moderator = new Ensemble(cuts, new TreePrior(plan.effectTrees(), 0.95, 2, MIN_LEAF), random, workers);
        Chain chain = new Chain(data, baseline, moderator, new Noise(data, true), random);
        int gap = Math.max(1, plan.sweeps() / 2 * plan.chains() / KEPT_DRAWS);
        int kept = Math.max(1, plan.sweeps() / 2 / gap);
        for (int left = plan.sweeps() - 1; left >= 0; left--) {
            chain.advance();
            if (left % SWEEPS_TO_A_FOCUS == 0) {
                Ensemble.focus(List.of(baseline, moderator), cuts.axisCount());
            }
            if (left % gap == 0 && left / gap < kept) {
                chain.addMeansTo(shared, own, cuts, data.unit() / kept / plan.chains());
            }
        }
    }
}
