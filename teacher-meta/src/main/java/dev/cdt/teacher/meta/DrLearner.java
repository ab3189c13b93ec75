package dev.cdt.teacher.meta;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;

/** The DR-learner (Kennedy 2023). */
public final class DrLearner extends MetaLearner {
    private static final Option<String> CENTRING = Option.choice(
                    "centring",
                    "own",
                    List.of("own", "shared"),
                    "The outcome models: this teacher's regressor, or those that the analysis shares.")
            .withRecipeDefault("validated", "shared");
    private static final Option<Integer> FOLDS = Option.integer(
            "folds", 3, 2, 100, "Folds for its own outcome models, and for judging how far to shrink its effects.");

    public DrLearner() {
        super("dr-learner", "A regression of doubly robust scores on the covariates.", REGRESSOR, CENTRING, FOLDS);
    }

    /** The score is mu1 - mu0 + (z - e) (y - mu_z) / (e (1 - e)). Its precision is in proportion to e (1 - e). */
    @Override
    public Model fit(Study study, Context context) {
        double[][] mu = context.get(CENTRING).equals("shared")
                ? new double[][] {context.controlOutcomes(), context.treatedOutcomes()}
                : outOfFoldOutcomes(study, context);
        double[] y = study.outcome();
        double[] z = study.treatment();
        double[] e = context.propensities();
        double[] scores = new double[y.length];
        double[] precisions = study.weights();
        for (int row = 0; row < y.length; row++) {
            precisions[row] *= e[row] * (1 - e[row]);
            double residual = y[row] - mu[(int) z[row]][row];
            scores[row] = mu[1][row] - mu[0][row] + (z[row] - e[row]) * residual / (e[row] * (1 - e[row]));
        }
        Seed seed = context.seed().split("effect");
        Folds folds = study.folds(context.get(FOLDS), seed.split("folds"));
        Model effect = ShrunkenRegression.fit(study.sample(scores), precisions, folds, seed, context);
        context.progress(1);
        return effect;
    }

    @Override
    double regressions(Context context) {
        return (context.get(FOLDS) - 1) * (context.get(CENTRING).equals("shared") ? 1 : 2);
    }

    /** By arm, then by row. */
    private static double[][] outOfFoldOutcomes(Study study, Context context) {
        Seed seed = context.seed().split("outcomes");
        Folds folds = study.folds(context.get(FOLDS), seed.split("folds"));
        double[][] outcomes = new double[2][study.rowCount()];
        for (int fold = 0; fold < folds.count(); fold++) {
            Study others = study.select(folds.outside(fold));
            if (Arrays.stream(others.treatment()).distinct().count() < 2) {
                context.warn("An arm has too few rows or clusters for dr-learner to cross-fit its outcome models, so"
                        + " some saw the rows they predict. Its effects may be overfitted.");
                others = study;
            }
            Arms arms = Arms.fit(others, others.outcome(), seed.split(fold), context);
            int[] rows = folds.inside(fold);
            Table covariates = study.covariates().select(rows);
            Vectors.scatter(arms.control().predict(covariates), rows, outcomes[0]);
            Vectors.scatter(arms.treated().predict(covariates), rows, outcomes[1]);
            context.progress((fold + 1.0) / (folds.count() + 1));
        }
        return outcomes;
    }
}
