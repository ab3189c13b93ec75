package dev.cdt.teacher.bcf;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.learn.bart.Posterior;
import dev.cdt.learn.bart.TreePrior;
import dev.cdt.learn.plugin.DeclaredPlugin;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;

/** The Bayesian causal forest of Hahn, Murray and Carvalho (2020), sampled by Markov chain Monte Carlo. */
public final class BcfTeacher extends DeclaredPlugin implements Teacher {
    private static final Option<Integer> CHAINS = Option.integer("chains", 4, 1, 256, "Independent chains.");
    private static final Option<Integer> BURN_IN =
            Option.integer("burnIn", 2000, 0, 10_000_000, "Draws discarded at the start of each chain.");
    private static final Option<Integer> DRAWS =
            Option.integer("draws", 1000, 4, 10_000_000, "Draws kept from each chain.");
    private static final Option<Integer> BASELINE_TREES =
            Option.integer("baselineTrees", 200, 1, 10_000, "Trees for the outcome's baseline, mu.");
    private static final Option<Integer> EFFECT_TREES =
            Option.integer("effectTrees", 50, 1, 10_000, "Trees for the treatment effect, tau.");
    private static final Option<Integer> MIN_LEAF =
            Option.integer("minLeaf", 5, 1, Integer.MAX_VALUE, "Fewest rows in a leaf.");
    private static final String BY_ARM = "by-arm";
    private static final Option<String> NOISE = Option.choice(
            "noise",
            BY_ARM,
            List.of(BY_ARM, "common"),
            "A noise variance for each arm, or a common one as in R's bcf.");

    private static final double R_HAT_LIMIT = 1.3;

    public BcfTeacher() {
        super(
                "bcf",
                "Bayesian causal forest (Hahn, Murray and Carvalho 2020).",
                anyRows(Capability.IN_SAMPLE_PREDICTIONS),
                CHAINS,
                BURN_IN,
                DRAWS,
                BASELINE_TREES,
                EFFECT_TREES,
                MIN_LEAF,
                NOISE);
    }

    @Override
    public OptionalDouble estimatedSeconds(int rows, int columns, Context context) {
        double treeUpdates = (double) context.get(CHAINS)
                * (context.get(BURN_IN) + context.get(DRAWS))
                * (context.get(BASELINE_TREES) + context.get(EFFECT_TREES));
        return OptionalDouble.of(treeUpdates * (1e-7 + 1.1e-9 * rows));
    }

    @Override
    public Model fit(Study study, Context context) {
        double[] outcome = study.outcome();
        if (Arrays.stream(outcome).allMatch(value -> value == outcome[0])) {
            Model noEffect = covariates -> new double[covariates.rowCount()];
            return noEffect.withTrainingPredictions(new double[outcome.length]);
        }
        Posterior.Plan plan = new Posterior.Plan(
                new TreePrior(context.get(BASELINE_TREES), 0.95, 2, context.get(MIN_LEAF)),
                new TreePrior(context.get(EFFECT_TREES), 0.25, 3, context.get(MIN_LEAF)),
                context.get(NOISE).equals(BY_ARM),
                context.get(CHAINS),
                context.get(BURN_IN),
                context.get(DRAWS));
        Posterior.Summary posterior = Posterior.sample(study, plan, context);
        String rHat = String.format(Locale.ROOT, "%.2f", posterior.rHat());
        context.note("r-hat", rHat);
        if (posterior.rHat() > R_HAT_LIMIT) {
            context.warn("The chains of bcf disagree about the rows' effects (R-hat " + rHat + ", above " + R_HAT_LIMIT
                    + "), so another seed may give other subgroups. "
                    + (plan.noiseByArm()
                            ? "Raise bcf.chains, bcf.burnIn and bcf.draws."
                            : "The arms may differ in their noise: set bcf.noise=by-arm."));
        }
        return posterior.model();
    }
}
