package dev.cdt.teacher.gp;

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
import java.util.List;
import java.util.OptionalDouble;

/** Fits y = f(x) + (z - e) tau(x) + noise, with a Gaussian process for the baseline f and another for the effect tau. */
public final class GaussianProcessTeacher extends DeclaredPlugin implements Teacher {
    private static final Option<Integer> POINTS = Option.integer(
            "points", 90, 3, 2000, "Inducing points of each Gaussian kernel. A third serve to set its lengths.");
    private static final Option<Integer> STEPS =
            Option.integer("steps", 16, 0, 1000, "Steps on the marginal likelihood that set the lengths.");

    private static final int CLUSTER_FOLDS = 20;

    public GaussianProcessTeacher() {
        super(
                "gp",
                "Gaussian process: a smooth effect, of a few covariates together or of many a little.",
                anyRows(Capability.OUT_OF_SAMPLE_PREDICTIONS),
                POINTS,
                STEPS);
    }

    @Override
    public Model fit(Study study, Context context) {
        Workers workers = context.workers();
        Covariates covariates = Covariates.of(study, workers);
        Scale scale = Scale.ofOutcome(study.outcome(), study.weights());
        Observations rows = Observations.of(study, covariates, scale, context);
        int count = (int) Prior.t("pts", context.get(POINTS));
        int[] inducing = context.seed()
                .split("points")
                .random()
                .ints(0, rows.count())
                .distinct()
                .limit(Math.min(count, rows.count()))
                .toArray();
        double[][] points = rows.select(inducing).points();

        Prior search = new Prior(covariates.names().size());
        Observations sample = rows.select(Vectors.sampleRows(
                rows.count(), tuningRows(rows.count()), context.seed().split("tuning")));
        double[][] linear = sample.linearTerms();
        double[][] known = Matrices.gram(linear, workers);
        double[][] x = sample.points();
        int steps = (int) Prior.t("steps", context.get(STEPS));
        for (int step = 0; step < steps; step++) {
            Hyperparameters settings = search.settings();
            Basis basis = settings.basis(points, (int) Prior.t("mf", count / 3), (int) Prior.t("mt", count / 3));
            double[][] terms = Matrices.concat(linear, basis.kernelTerms(sample, x, workers));
            Posterior posterior = new Posterior(basis, settings, Sums.of(terms, known, sample, workers), workers);
            search.step(posterior.gradient(sample, terms), 1 - Prior.t("decay", 0.5) * step / steps);
        }
        Basis basis = search.settings().basis(points, count, count);
        Sums sums = Sums.of(basis, rows, Vectors.allRows(rows.count()), workers);
        search.restart();
        for (int step = 0; sample.count() < rows.count() && step < Prior.t("more", 6); step++) {
            search.step(new Posterior(basis, search.settings(), sums, workers).gradient(), 1 - step / 8.0);
        }
        Hyperparameters settings = search.settings();
        Posterior posterior = new Posterior(basis, settings, sums, workers);
        double[] effects = new double[rows.count()];
        if (study.isClustered() && study.clusterCount() > 1) {
            Folds folds = study.sample(new double[rows.count()])
                    .folds(CLUSTER_FOLDS, context.seed().split("folds"));
            workers.forEach(folds.count(), fold -> {
                int[] inside = folds.inside(fold);
                double[] mean = new Posterior(
                                basis, settings, sums.without(Sums.of(basis, rows, inside, workers)), workers)
                        .mean();
                for (int[] block : Sums.blocks(inside)) {
                    Vectors.scatter(basis.effects(rows.select(block).points(), mean, workers), block, effects);
                }
            });
        } else {
            List<int[]> blocks = Sums.blocks(Vectors.allRows(rows.count()));
            workers.forEach(
                    blocks.size(),
                    index -> Vectors.scatter(
                            posterior.effectsLeavingEachOut(rows.select(blocks.get(index))),
                            blocks.get(index),
                            effects));
        }
        context.progress(1);
        return new EffectModel(covariates, basis, inUnit(posterior.mean(), scale))
                .withTrainingPredictions(inUnit(effects, scale));
    }

    @Override
    public OptionalDouble estimatedSeconds(int rows, int columns, Context context) {
        double points = context.get(POINTS);
        double few = 2 * columns + 2 * points / 3;
        double all = 2 * columns + 2 * points;
        double step = tuningRows(rows) * 2 * points * few / 1.5 + few * few * few / 2;
        return OptionalDouble.of(
                0.02 + 6e-10 * (context.get(STEPS) * step + 1.5 * rows * all * all + 4 * all * all * all));
    }

    private static int tuningRows(int rows) {
        return Math.min(rows, Math.max((int) Prior.t("rows", 2000), Math.min(rows / 8, 10_000)));
    }

    private static double[] inUnit(double[] values, Scale scale) {
        return Vectors.of(values.length, i -> values[i] * scale.unit());
    }
}
