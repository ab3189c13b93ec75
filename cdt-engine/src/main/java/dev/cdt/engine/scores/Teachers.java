package dev.cdt.engine.scores;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.run.EncodedModel;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.PluginHost;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/** The one service that fits a teacher on some rows, and predicts those or others. */
public record Teachers(PluginHost host, Options options, CrossFits crossFits, ProgressListener listener)
        implements CandidateFits {

    @Inject
    public Teachers {}

    /** Fits the candidates one after another, each on all the threads. */
    @Override
    public List<Supplier<double[]>> hold(List<String> ids, Scores training, Seed seed) {
        return ids.stream()
                .<Supplier<double[]>>map(id -> () -> effects(id, training, seed))
                .toList();
    }

    /** Whether the teacher can be fitted to what is left of this study's outcome once effects are subtracted. */
    public boolean canRefit(String id, Study study) {
        Teacher teacher = host.call(Teacher.class, id).plugin();
        boolean binary = Arrays.stream(study.outcome()).allMatch(value -> value == 0 || value == 1);
        return !teacher.ignoresOutcome() && !(binary && teacher.classifies());
    }

    private boolean ignoresOutcome(String id) {
        return host.call(Teacher.class, id).plugin().ignoresOutcome();
    }

    /** Each training row's predicted effect. */
    public double[] effects(String id, Scores training, Seed seed) {
        PluginCall<Teacher> call = host.call(Teacher.class, id);
        call.require(
                Capability.WEIGHTS,
                training.study().isWeighted(),
                host.settings().target() == Target.ALL ? "--weight" : "--target");
        Encoding encoding = call.encoding(training.study().covariates());
        String stage = "Fitting teacher " + id;
        if (isCrossFitted(call, training.study())) {
            return crossFit(call, encoding, training, seed.split(id), stage);
        }
        listener.progress(stage, 0);
        Model model = fit(call, encoding, training, seed.split(id), done -> listener.progress(stage, done));
        return call.predictions(
                training.study().rowCount(),
                () -> model.trainingPredictions()
                        .orElseThrow(() -> call.fault("declares predictions for its training rows, but gave none")));
    }

    /**
     * Fits the teacher on all the training rows, and predicts others. One that ignores the outcome is asked for theirs.
     *
     * @param design the other rows, with every outcome set to 0
     */
    public double[] predict(String id, Scores training, Study design, Seed seed) {
        int rows = design.rowCount();
        if (ignoresOutcome(id)) {
            return effects(id, Scores.of(design, Vectors.of(rows, row -> 0.5), () -> new double[2][rows]), seed);
        }
        PluginCall<Teacher> call = host.call(Teacher.class, id);
        return fit(
                        call,
                        call.encoding(training.study().covariates()),
                        training,
                        seed.split(id),
                        done -> listener.progress("Predicting other rows with teacher " + id, done))
                .predict(design.covariates());
    }

    /** Every fit of a teacher is made here. The model takes the user's own columns, and its predictions are checked. */
    private static Model fit(
            PluginCall<Teacher> call, Encoding encoding, Scores rows, Seed seed, DoubleConsumer progress) {
        Study study = rows.study().withCovariates(encoding.apply(rows.study().covariates()));
        Context context =
                rows.addTo(call.context(seed)).onProgress(progress::accept).build();
        return new EncodedModel(
                call.name(), encoding, call.guard(() -> call.plugin().fit(study, context)));
    }

    /** About how many core-seconds {@link #effects} takes; 0 if the teacher does not say. */
    public double estimatedSeconds(String id, Study training) {
        PluginCall<Teacher> call = host.call(Teacher.class, id);
        int fits = isCrossFitted(call, training)
                ? options.get(EngineOptions.CROSSFIT_REPEATS) * (options.get(EngineOptions.CROSSFIT_FOLDS) - 1)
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
        return options.get(EngineOptions.CROSSFIT_ALWAYS)
                || !own
                || (study.isClustered() && !call.can(Capability.CLUSTERS));
    }

    private double[] crossFit(PluginCall<Teacher> call, Encoding encoding, Scores scores, Seed seed, String stage) {
        Study study = scores.study();
        int repeats = options.get(EngineOptions.CROSSFIT_REPEATS);
        int count = Math.min(options.get(EngineOptions.CROSSFIT_FOLDS), study.clusterCount());
        call.shared().note("predictions", "cross-fitted");
        double[] sums = new double[study.rowCount()];
        for (int repeat = 0; repeat < repeats; repeat++) {
            int before = repeat;
            DoubleConsumer progress = done -> listener.progress(stage, (before + done) / repeats);
            crossFits.fit(study, count, seed.split(repeat), progress, (outside, inside, own) -> {
                Scores others = scores.select(outside);
                if (ArmCounts.of(others.study()).fewest() == 0) {
                    throw new InputException("A fold holds a whole arm, so " + call.name() + " cannot be cross-fitted."
                            + " Add clusters, or choose another teacher.");
                }
                double[] predicted = fit(call, encoding, others, own, done -> {})
                        .predict(study.covariates().select(inside));
                for (int i = 0; i < inside.length; i++) {
                    sums[inside[i]] += predicted[i];
                }
                return predicted;
            });
        }
        return Vectors.of(sums.length, row -> sums[row] / repeats);
    }
}
