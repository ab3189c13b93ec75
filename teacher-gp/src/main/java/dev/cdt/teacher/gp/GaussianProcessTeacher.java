package dev.cdt.teacher.gp;

import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.learn.plugin.DeclaredPlugin;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.SplittableRandom;

/** Fits y = f(x) + (z - e) tau(x) + noise, with a Gaussian process for the baseline f and another for the effect tau. */
public final class GaussianProcessTeacher extends DeclaredPlugin implements Teacher {
    private static final Option<Integer> POINTS = Option.integer(
            "points",
            90,
            3,
            1000,
            "Inducing points of each Gaussian kernel. A third of them serve to set its lengths.");
    private static final Option<Integer> STEPS =
            Option.integer("steps", 16, 1, 1000, "Steps on the marginal likelihood, which set the kernels.");

    private static final int MOST_COLUMNS = 1000;
    private static final int VARIANCE_STEPS = 6;
    private static final int CLUSTER_FOLDS = 20;

    public GaussianProcessTeacher() {
        super(
                "gp",
                "Gaussian process: a smooth effect, which may be spread over many covariates.",
                anyRows(Capability.OUT_OF_SAMPLE_PREDICTIONS),
                POINTS,
                STEPS);
    }

    @Override
    public Model fit(Study study, Context context) {
        Workers workers = context.workers();
        Covariates covariates = Covariates.of(study, workers);
        if (covariates.names().size() > MOST_COLUMNS) {
            throw new InputException(
                    "Teacher gp takes at most 1,000 columns, counting one for each category, and here" + " are "
                            + covariates.names().size() + ". Name fewer with --covariates, or choose another teacher.");
        }
        Scale scale = Scale.ofOutcome(study.outcome(), study.weights());
        Observations rows = Observations.of(study, covariates, scale, context);
        double[][] points = inducingPoints(rows, context);

        int[] sample = Vectors.sampleRows(
                rows.count(), tuningRows(rows.count()), context.seed().split("tuning"));
        Tuning tuning = new Tuning(rows.select(sample), workers);
        double[][] few = Arrays.copyOf(points, Math.min(points.length, context.get(POINTS) / 3));
        tuning.fitAll(few, context.get(STEPS), done -> context.progress(0.6 * done));
        Basis basis = tuning.settings().basis(points);
        Sums sums = Sums.of(basis, rows, Vectors.allRows(rows.count()), workers);
        if (sample.length < rows.count()) {
            context.note("rows for lengths", Integer.toString(sample.length));
            tuning.fitVariances(basis, sums, VARIANCE_STEPS);
        }
        context.progress(0.8);

        Posterior posterior = new Posterior(basis, tuning.settings(), sums, workers);
        double[] effects = study.isClustered() && study.clusterCount() > 1
                ? posterior.effectsLeavingFoldsOut(rows, clusterFolds(study, context))
                : posterior.effectsLeavingEachOut(rows);
        context.progress(1);
        return new EffectModel(covariates, basis, scale.differences(posterior.mean()))
                .withTrainingPredictions(scale.differences(effects));
    }

    /** Counts multiplications: those of each step, of the passes over all rows, and of the last inverses. */
    @Override
    public OptionalDouble estimatedSeconds(int rows, int columns, Context context) {
        double points = Math.min(rows, context.get(POINTS));
        double few = 2.0 * columns + 2 * points / 3;
        double all = 2.0 * columns + 2 * points;
        double step = tuningRows(rows) * 1.5 * points * few + few * few * few;
        double inverses = tuningRows(rows) < rows ? 1 + VARIANCE_STEPS : 1;
        return OptionalDouble.of(
                0.02 + 4e-10 * (context.get(STEPS) * step + all * all * (1.5 * rows + inverses * all)));
    }

    /** Rows drawn at random, in a random order. */
    private static double[][] inducingPoints(Observations rows, Context context) {
        int count = Math.min(context.get(POINTS), rows.count());
        SplittableRandom random = context.seed().split("points").random();
        return rows.select(random.ints(0, rows.count()).distinct().limit(count).toArray())
                .points();
    }

    private static int tuningRows(int rows) {
        return Math.min(rows, Math.max(2000, Math.min(rows / 8, 10_000)));
    }

    /** Dealt without regard to the arms, so that swapping those changes nothing. */
    private static Folds clusterFolds(Study study, Context context) {
        return study.sample(new double[study.rowCount()])
                .folds(CLUSTER_FOLDS, context.seed().split("folds"));
    }
}
