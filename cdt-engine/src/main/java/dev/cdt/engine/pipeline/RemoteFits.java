package dev.cdt.engine.pipeline;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Resources;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.PluginHost;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.CandidateFits;
import dev.cdt.engine.scores.CrossFits;
import dev.cdt.engine.scores.TeacherFit;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.CrossFitting;
import dev.cdt.engine.stage.Scores;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Fits several candidate teachers side by side, on a backend. They give the numbers that they give locally. */
record RemoteFits(
        Supplier<Backend> backend,
        Settings settings,
        Plugins plugins,
        CrossFitting folds,
        Teachers local,
        Journal journal)
        implements CandidateFits {
    /** A teacher's fit or its failure, with what it said. */
    private record Attempt<T>(@Nullable T fit, @Nullable RuntimeException failure, Journal journal)
            implements Serializable {}

    /** What another process needs besides the rows. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Task(Settings settings, CrossFitting folds, double[] propensities, double[][] predictions)
            implements Serializable {
        <T> Attempt<T> attempt(Study rows, Plugins plugins, Workers workers, BiFunction<Teachers, Scores, T> fit) {
            Journal journal = new Journal();
            try (Resources resources = new Resources()) {
                Teachers teachers = new Teachers(
                        new PluginHost(settings, plugins, workers, journal, resources),
                        new Options(settings, journal),
                        new CrossFits(folds, workers),
                        (stage, done) -> {});
                return new Attempt<>(
                        fit.apply(teachers, Scores.of(rows, propensities, () -> predictions)), null, journal);
            } catch (InputException | PluginException e) {
                // Its cause stays behind, as a plugin's own exception may not be serializable.
                String message = String.valueOf(e.getMessage());
                RuntimeException failure =
                        e instanceof InputException ? new InputException(message) : new PluginException(message);
                failure.setStackTrace(
                        Objects.requireNonNullElse(e.getCause(), e).getStackTrace());
                return new Attempt<>(null, failure, journal);
            }
        }
    }

    @Inject
    RemoteFits {}

    @Override
    public List<Supplier<TeacherFit>> hold(List<String> ids, Scores training, Seed seed) {
        var onDriver = local.hold(ids, training, seed);
        // A lone teacher has nothing to run beside, and the driver has more threads than a task.
        if (ids.size() == 1) {
            return onDriver;
        }
        Task task = new Task(settings, folds, training.propensities(1), new double[][] {
            training.predictions(0), training.predictions(1)
        });
        var attempts = backend.get()
                .fit(
                        ids,
                        training.study(),
                        plugins,
                        (id, rows, installed, workers) -> task.attempt(
                                rows,
                                installed,
                                workers,
                                (teachers, scores) -> teachers.hold(List.of(id), scores, seed)
                                        .get(0)
                                        .get()));
        return IntStream.range(0, ids.size())
                .mapToObj(i -> hear(ids.get(i), attempts.get(i), onDriver.get(i)))
                .toList();
    }

    private <T> Supplier<T> hear(String id, Optional<Attempt<T>> made, Supplier<T> onDriver) {
        return () -> {
            if (made.isEmpty()) {
                journal.warn("Teacher " + Words.quoted(id)
                        + " ran on the driver, since the executors lack it or a regressor."
                        + " That changes no number. To run it beside the others, ship the plugins' jars with --jars.");
                return onDriver.get();
            }
            Attempt<T> attempt = made.get();
            journal.addAll(attempt.journal());
            if (attempt.failure() != null) {
                throw attempt.failure();
            }
            return Objects.requireNonNull(attempt.fit());
        };
    }
}
