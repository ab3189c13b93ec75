package dev.cdt.teacher.grf;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.learn.forest.HonestForest;
import dev.cdt.learn.plugin.DeclaredPlugin;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** The causal forest of Athey, Tibshirani and Wager (2019), with local centring and out-of-bag predictions. */
public final class CausalForestTeacher extends DeclaredPlugin implements Teacher {
    /** The student averages over rows, which removes the noise that further trees would. */
    private static final Option<Integer> MOST_TREES = Option.integer(
                    "mostTrees", 2000, 4, 1_000_000, "Number of trees on up to manyRows rows, unless trees is set")
            .withRecipeDefault("validated", 500)
            .withRecipeDefault("whole", 500);

    private static final ForestOptions FOREST = new ForestOptions(MOST_TREES);
    private static final Option<String> CENTRING = Option.choice(
                    "centring",
                    "own",
                    List.of("own", "shared"),
                    "Centre the outcome by a regression forest of its own, or by the analysis's outcome model")
            .withRecipeDefault("validated", "shared")
            .withRecipeDefault("whole", "shared");

    /** About the share of the time that its own centring takes. */
    private static final double CENTRING_SHARE = 0.3;

    public CausalForestTeacher() {
        super(
                "grf",
                "Honest causal forest",
                anyData(Capability.OUT_OF_SAMPLE_PREDICTIONS),
                FOREST.all(MOST_TREES, CENTRING));
    }

    @Override
    public OptionalDouble estimatedSeconds(int rows, int columns, Context context) {
        double splitting = FOREST.sampleFraction(rows, context) * rows * Math.min(columns, Math.sqrt(columns) + 20);
        return OptionalDouble.of(FOREST.trees(rows, context) * (15e-9 * splitting + 30e-9 * rows));
    }

    @Override
    public Model fit(Study study, Context context) {
        boolean own = context.get(CENTRING).equals("own");
        double[] expected = own ? centre(study, context) : context.expectedOutcomes();
        HonestForest forest = FOREST.apply(
                HonestForest.causal(
                        study.sample(Vectors.minus(study.outcome(), expected)),
                        Vectors.minus(study.treatment(), context.propensities())),
                study.rowCount(),
                context);
        Context growing = part(context, "effects", own ? CENTRING_SHARE : 0, 1);
        // No trees are kept: whichever predictions are asked for, the same ones are grown for them.
        return new Model() {
            @Override
            public double[] predict(Table covariates) {
                return forest.predict(covariates, growing);
            }

            @Override
            public Optional<double[]> trainingPredictions() {
                return Optional.of(forest.outOfBag(growing));
            }
        };
    }

    private static double[] centre(Study study, Context context) {
        return FOREST.apply(HonestForest.regression(study.sample(study.outcome())), study.rowCount(), context)
                .withTrees(Math.max(50, FOREST.trees(study.rowCount(), context) / 4))
                .withMinLeaf(5)
                .outOfBag(part(context, "centring", 0, CENTRING_SHARE));
    }

    private static Context part(Context context, String name, double from, double to) {
        return context.toBuilder()
                .seed(context.seed().split(name))
                .onProgress(done -> context.progress(from + done * (to - from)))
                .build();
    }
}
