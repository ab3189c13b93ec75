package dev.cdt.engine.scores;

import com.google.common.collect.Maps;
import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Model;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.JavaNames;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.plugin.PluginException;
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
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** The one service that fits a teacher on some rows, and predicts those or others. */
public record Teachers(PluginHost host, Options options, CrossFits crossFits, ProgressListener listener)
        implements CandidateFits {
    /** So many of a stack's teachers are fitted a second time. */
    private static final int MOST_REFITTED = 3;

    @Inject
    public Teachers {}

    /** Fits the candidates one after another, each on all the threads. */
    @Override
    public List<Supplier<TeacherFit>> hold(List<String> ids, Scores training, Seed seed) {
        return ids.stream()
                .<Supplier<TeacherFit>>map(id -> () -> fit(id, training, seed))
                .toList();
    }

    /** Each training row's predicted effect, and the same by a fit that did not see it. */
    public TeacherFit fit(String id, Scores training, Seed seed) {
        PluginCall<Teacher> call = call(id, training.study());
        if (isCrossFitted(call, training.study())) {
            call.shared().note("predictions", "cross-fitted");
            TeacherFit.Unseen unseen = crossFit(call, training, seed.split(id));
            return new TeacherFit(unseen.predictions(), unseen);
        }
        double[] effects = ownPredictions(call, training, seed.split(id));
        if (call.can(Capability.OUT_OF_SAMPLE_PREDICTIONS)) {
            return new TeacherFit(
                    effects,
                    new Accuracy(training).leavingOneOut(effects, !call.plugin().ignoresOutcome()));
        }
        try {
            return new TeacherFit(
                    effects, crossFit(call.quiet(), training, seed.split(id).split("unseen")));
        } catch (InputException | PluginException e) {
            call.shared()
                    .warn("It has no scores, since it could not be fitted on part of the rows. "
                            + JavaNames.remove(String.valueOf(e.getMessage())));
            return new TeacherFit(effects, null);
        }
    }

    /**
     * The effects in what is left of an outcome once some were subtracted. Empty if a teacher cannot be fitted to that.
     *
     * @param original the same rows, as they were
     */
    public Optional<double[]> refit(Blend blend, Study original, Scores rest, Seed seed) {
        List<String> ids = blend.ids().stream().limit(MOST_REFITTED).toList();
        boolean binary = Arrays.stream(original.outcome()).allMatch(value -> value == 0 || value == 1);
        if (ids.stream()
                .map(id -> call(id, original).plugin())
                .anyMatch(teacher -> teacher.ignoresOutcome() || (binary && teacher.classifies()))) {
            return Optional.empty();
        }
        PluginCall<Teacher> first = call(ids.get(0), original);
        return Optional.of(
                ids.size() == 1 && !isCrossFitted(first, original)
                        ? ownPredictions(first, rest, seed.split(ids.get(0)))
                        : Stack.of(Maps.toMap(ids, id -> fit(id, rest, seed)), rest, seed)
                                .fit()
                                .effects());
    }

    /** Fits each teacher of a blend on all the training rows, and predicts the covariates and auxiliary columns of others. */
    public double[] predict(Blend blend, Scores training, Table covariates, Table auxiliary, Seed seed) {
        double[] effects = Vectors.of(covariates.rowCount(), row -> blend.intercept());
        blend.weights().forEach((id, weight) -> {
            listener.progress("Predicting other rows with teacher " + id, 0);
            Vectors.addMultiple(effects, weight, predict(id, training, covariates, auxiliary, seed), 0, effects.length);
        });
        return effects;
    }

    /** The same for one teacher. One that reads predictions from the data reads those of the others. */
    public double[] predict(String id, Scores training, Table covariates, Table auxiliary, Seed seed) {
        PluginCall<Teacher> call = call(id, training.study()).quiet();
        if (!isPredictedElsewhere(id)) {
            return model(call, call.encoding(training.study().covariates()), training, seed.split(id), done -> {})
                    .predict(covariates);
        }
        int rows = covariates.rowCount();
        Study design = Study.of(covariates, Vectors.of(rows, row -> row % 2), new double[rows])
                .withAuxiliary(auxiliary);
        return ownPredictions(
                call, Scores.of(design, Vectors.of(rows, row -> 0.5), () -> new double[2][rows]), seed.split(id));
    }

    /** Whether it reads predictions from the data. Those were made before cdt divided the rows, and may have seen any outcome. */
    public boolean isPredictedElsewhere(String id) {
        Teacher teacher = host.plugins().get(Teacher.class, id);
        return teacher.ignoresOutcome() && teacher.options().stream().anyMatch(Option::namesColumn);
    }

    /** Whether it can run here, with the options that were set. */
    public boolean isReady(String id) {
        Teacher teacher = host.plugins().get(Teacher.class, id);
        PluginCall<Teacher> call = new PluginCall<>(teacher, "Teacher " + Words.quoted(id), host.context(id, id));
        return call.guard(() ->
                teacher.isConfigured(call.shared()) && teacher.whyUnavailable().isEmpty());
    }

    /** About how many core-seconds {@link #fit} takes; 0 if the teacher does not say. */
    public double estimatedSeconds(String id, Study training) {
        PluginCall<Teacher> call = host.call(Teacher.class, id);
        int own = isCrossFitted(call, training) ? 0 : 1;
        int crossed = own == 1 && call.can(Capability.OUT_OF_SAMPLE_PREDICTIONS)
                ? 0
                : options.get(EngineOptions.CROSSFIT_REPEATS) * (options.get(EngineOptions.CROSSFIT_FOLDS) - 1);
        return (own + crossed) * secondsByRows(id, training).applyAsDouble(training.rowCount());
    }

    /** About how many core-seconds one fit takes on so many of these rows; 0 if the teacher does not say. */
    public IntToDoubleFunction secondsByRows(String id, Study study) {
        PluginCall<Teacher> call = host.call(Teacher.class, id);
        int columns = call.encoding(study.covariates()).width();
        Context context = call.context(Seed.of(0)).build();
        return rows -> call.guard(() -> call.plugin().estimatedSeconds(rows, columns, context))
                .orElse(0);
    }

    private PluginCall<Teacher> call(String id, Study study) {
        PluginCall<Teacher> call = host.call(Teacher.class, id);
        call.require(
                Capability.WEIGHTS,
                study.isWeighted(),
                host.settings().target() == Target.ALL ? "--weight" : "--target");
        return call;
    }

    /** Every fit of a teacher is made here. The model takes the user's own columns, and its predictions are checked. */
    private static Model model(
            PluginCall<Teacher> call, Encoding encoding, Scores rows, Seed seed, DoubleConsumer progress) {
        Study study = rows.study().withCovariates(encoding.apply(rows.study().covariates()));
        Context context = rows.addTo(call.context(seed)).onProgress(progress).build();
        return new EncodedModel(
                call.name(), encoding, call.guard(() -> call.plugin().fit(study, context)));
    }

    private double[] ownPredictions(PluginCall<Teacher> call, Scores training, Seed seed) {
        DoubleConsumer progress = progress(call);
        progress.accept(0);
        Model model = model(call, call.encoding(training.study().covariates()), training, seed, progress);
        return call.predictions(
                training.study().rowCount(),
                () -> model.trainingPredictions()
                        .orElseThrow(() -> call.fault("declares predictions for its training rows, but gave none")));
    }

    private DoubleConsumer progress(PluginCall<Teacher> call) {
        return done -> listener.progress("Fitting teacher " + call.plugin().id(), done);
    }

    private boolean isCrossFitted(PluginCall<Teacher> call, Study study) {
        boolean own = call.can(Capability.OUT_OF_SAMPLE_PREDICTIONS) || call.can(Capability.IN_SAMPLE_PREDICTIONS);
        return options.get(EngineOptions.CROSSFIT_ALWAYS)
                || !own
                || (study.isClustered() && !call.can(Capability.CLUSTERS));
    }

    private TeacherFit.Unseen crossFit(PluginCall<Teacher> call, Scores scores, Seed seed) {
        Study study = scores.study();
        Encoding encoding = call.encoding(study.covariates());
        Accuracy accuracy = new Accuracy(scores);
        int repeats = options.get(EngineOptions.CROSSFIT_REPEATS);
        int count = Math.min(options.get(EngineOptions.CROSSFIT_FOLDS), study.clusterCount());
        TeacherFit.Unseen means = new TeacherFit.Unseen(
                new double[study.rowCount()], new double[study.rowCount()], new double[study.rowCount()]);
        for (int repeat = 0; repeat < repeats; repeat++) {
            int before = repeat;
            DoubleConsumer progress = done -> progress(call).accept((before + done) / repeats);
            crossFits.fit(study, count, seed.split(repeat), progress, (outside, inside, own) -> {
                Scores others = scores.select(outside);
                if (ArmCounts.of(others.study()).fewest() == 0) {
                    throw new InputException("A fold holds a whole arm, so " + call.name() + " cannot be cross-fitted."
                            + " Add clusters, or choose another teacher.");
                }
                double[] predicted = model(call, encoding, others, own, done -> {})
                        .predict(study.covariates().select(inside));
                double constant = accuracy.mean(accuracy.scores, outside);
                double level = Vectors.mean(predicted, Vectors.select(accuracy.weights, inside));
                for (int i = 0; i < inside.length; i++) {
                    means.predictions()[inside[i]] += predicted[i] / repeats;
                    means.constants()[inside[i]] += constant / repeats;
                    means.departures()[inside[i]] += (predicted[i] - level) / repeats;
                }
                return predicted;
            });
        }
        return means;
    }
}
