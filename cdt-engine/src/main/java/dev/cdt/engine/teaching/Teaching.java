package dev.cdt.engine.teaching;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.split.ArmCounts;

/** Gets a teacher's prediction for each training row: its own, or by cross-fitting. */
public final class Teaching {
    private final Run run;

    @Inject
    public Teaching(Run run) {
        this.run = run;
    }

    public double[] effects(String id, Study training, Predictions predictions, Seed seed) {
        PluginCall<Teacher> call = new PluginCall<>(run, Teacher.class, id);
        call.require(Capability.WEIGHTS, training.isWeighted(), "--weight");
        Study study =
                training.withCovariates(call.encoding(training.covariates()).apply(training.covariates()));
        String stage = "Fitting teacher " + id;
        if (isCrossFitted(call, study)) {
            return crossFit(call, study, predictions, seed.split(id), stage);
        }
        run.listener().progress(stage, 0);
        Context context = predictions
                .addTo(call.context(seed.split(id)))
                .onProgress(done -> run.listener().progress(stage, done))
                .build();
        Model model = call.guard(() -> call.plugin().fit(study, context));
        return call.predictions(
                study.rowCount(),
                () -> model.trainingPredictions()
                        .orElseThrow(() -> call.fault("declares predictions for its training rows, but gave none")));
    }

    /** About how many core-seconds {@link #effects} takes; 0 if the teacher does not say. */
    double estimatedSeconds(String id, Study training) {
        PluginCall<Teacher> call = new PluginCall<>(run, Teacher.class, id);
        int fits = isCrossFitted(call, training)
                ? run.get(EngineOptions.CROSSFIT_REPEATS) * (run.get(EngineOptions.CROSSFIT_FOLDS) - 1)
                : 1;
        int columns = call.encoding(training.covariates())
                .apply(training.covariates().select(new int[0]))
                .columns()
                .size();
        Context context = call.context(Seed.of(0)).build();
        return fits
                * call.guard(() -> call.plugin().estimatedSeconds(training.rowCount(), columns, context))
                        .orElse(0);
    }

    private boolean isCrossFitted(PluginCall<Teacher> call, Study study) {
        boolean own = call.can(Capability.OUT_OF_SAMPLE_PREDICTIONS) || call.can(Capability.IN_SAMPLE_PREDICTIONS);
        return run.get(EngineOptions.CROSSFIT_ALWAYS)
                || !own
                || (study.isClustered() && !call.can(Capability.CLUSTERS));
    }

    private double[] crossFit(PluginCall<Teacher> call, Study study, Predictions predictions, Seed seed, String stage) {
        int repeats = run.get(EngineOptions.CROSSFIT_REPEATS);
        int count = Math.min(run.get(EngineOptions.CROSSFIT_FOLDS), study.clusterCount());
        run.journal().note(call.plugin().id() + ".predictions", "cross-fitted");
        Runnable step = run.stage(stage, repeats * count);
        double[] sums = new double[study.rowCount()];
        for (int repeat = 0; repeat < repeats; repeat++) {
            Seed repeatSeed = seed.split(repeat);
            Folds folds = study.folds(count, repeatSeed.split("folds"));
            run.workers().forEach(folds.count(), fold -> {
                int[] inside = folds.inside(fold);
                int[] outside = folds.outside(fold);
                Study others = study.select(outside);
                if (ArmCounts.of(others).fewest() == 0) {
                    throw new InputException("A fold holds a whole arm, so " + call.name() + " cannot be cross-fitted."
                            + " Add clusters, or choose another teacher.");
                }
                Context context = predictions
                        .select(outside)
                        .addTo(call.context(repeatSeed.split(fold)))
                        .build();
                Model model = call.guard(() -> call.plugin().fit(others, context));
                double[] predicted = call.predictions(
                        inside.length, () -> model.predict(study.covariates().select(inside)));
                for (int i = 0; i < inside.length; i++) {
                    sums[inside[i]] += predicted[i];
                }
                step.run();
            });
        }
        return Vectors.of(sums.length, row -> sums[row] / repeats);
    }
}
