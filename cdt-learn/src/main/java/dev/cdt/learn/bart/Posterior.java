package dev.cdt.learn.bart;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Samples the Bayesian causal forest of Hahn, Murray and Carvalho (2020). */
public final class Posterior {
    /** The model's priors and the length of the run. */
    public record Plan(
            TreePrior baseline, TreePrior moderator, boolean noiseByArm, int chains, int burnIn, int draws) {}

    private record Run(List<Moments> halves, StepFunction effectSum) {}

    private static final int DRAWS_A_REPORT = 20;

    private final Plan plan;
    private final Context context;
    private final Observations data;
    private final Cuts moderatorCuts;
    private final Cuts baselineCuts;
    private long drawsDone;

    private Posterior(Study study, Plan plan, Context context) {
        this.plan = plan;
        this.context = context;
        data = Observations.of(study, context.workers());
        moderatorCuts = Cuts.of(study.covariates(), context.workers());
        Table propensity = Table.of(Column.numeric("propensity", context.propensities()));
        baselineCuts = moderatorCuts.and(Cuts.of(propensity, context.workers()));
    }

    /** The posterior mean of the effect, in the outcome's unit, and how well the chains agree. */
    public record Summary(Model model, double rHat) {}

    /** The outcome must vary, and the covariates must be numeric and complete. */
    public static Summary sample(Study study, Plan plan, Context context) {
        Posterior posterior = new Posterior(study, plan, context);
        Workers workers = context.workers();
        double unit = posterior.data.unit();
        List<Moments> halves = new ArrayList<>();
        StepFunction effect = new StepFunction();
        for (Run run : workers.map(plan.chains(), posterior::run)) {
            halves.addAll(run.halves());
            effect.add(run.effectSum(), unit / plan.chains() / plan.draws());
        }
        context.progress(1);
        Model model = covariates -> effect.at(covariates, workers);
        double[] inSample = Arrays.stream(Moments.pooledMeans(halves))
                .map(mean -> mean * unit)
                .toArray();
        return new Summary(model.withTrainingPredictions(inSample), Moments.rHat(halves));
    }

    private Run run(int index) {
        SplittableRandom random = context.seed().split("chain").split(index).random();
        Chain chain = new Chain(
                data,
                new Ensemble(baselineCuts, plan.baseline(), random, context.workers()),
                new Ensemble(moderatorCuts, plan.moderator(), random, context.workers()),
                new Noise(data, plan.noiseByArm()),
                random);
        int rows = data.outcome().length;
        Run run = new Run(List.of(new Moments(rows), new Moments(rows)), new StepFunction());
        for (int draw = -plan.burnIn(); draw < plan.draws(); draw++) {
            chain.advance();
            if (draw >= 0) {
                run.halves().get(draw < plan.draws() / 2 ? 0 : 1).add(chain::effect);
                chain.addEffectTo(run.effectSum(), moderatorCuts);
            }
            countDraw();
        }
        return run;
    }

    private synchronized void countDraw() {
        if (++drawsDone % DRAWS_A_REPORT == 0) {
            context.progress((double) drawsDone / plan.chains() / (plan.burnIn() + plan.draws()));
        }
    }
}
