package dev.cdt.spark.teaching;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.spi.Resources;
import dev.cdt.api.wording.Copies;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.PluginHost;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.CandidateFits;
import dev.cdt.engine.scores.CrossFits;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.CrossFitting;
import dev.cdt.engine.stage.Scores;
import dev.cdt.spark.jobs.Jobs;
import dev.cdt.spark.jobs.Parcel;
import dev.cdt.spark.jobs.Roster;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Fits several candidate teachers side by side, one Spark task each. They give the numbers that they give locally. */
public record SparkCandidateFits(
        Settings settings, Plugins plugins, CrossFitting folds, Teachers local, Jobs jobs, Journal journal)
        implements CandidateFits {
    /** What every task needs. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Script(
            Settings settings,
            Roster roster,
            CrossFitting folds,
            PackedStudy training,
            double[] propensities,
            double[][] predictions,
            Seed seed)
            implements Serializable {}

    /** A teacher's predictions or its failure, with what it said. It has neither if the executor lacks a plugin. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Performance(
            double @Nullable [] effects, @Nullable RuntimeException failure, Journal journal) implements Serializable {}

    @Inject
    public SparkCandidateFits {}

    @Override
    public List<Supplier<double[]>> hold(List<String> ids, Scores training, Seed seed) {
        List<Supplier<double[]>> onDriver = local.hold(ids, training, seed);
        // A lone teacher has nothing to run beside, and the driver has more threads than a task.
        if (ids.size() == 1) {
            return onDriver;
        }

        Broadcast<Parcel<Script>> script = jobs.spark()
                .broadcast(Parcel.of(new Script(
                        settings,
                        Roster.of(plugins),
                        folds,
                        PackedStudy.of(training.study()),
                        training.propensities(1),
                        new double[][] {training.predictions(0), training.predictions(1)},
                        seed)));
        try {
            List<Parcel<Performance>> performances = jobs.collect(
                    "Fitting teachers " + Words.list(ids),
                    jobs.spark()
                            .parallelize(new ArrayList<>(ids), ids.size())
                            .map(id -> Parcel.of(perform(id, script.value().open()))));
            return IntStream.range(0, ids.size())
                    .<Supplier<double[]>>mapToObj(
                            i -> () -> hear(ids.get(i), performances.get(i).open(), onDriver.get(i)))
                    .toList();
        } finally {
            script.destroy();
        }
    }

    private double[] hear(String id, Performance performance, Supplier<double[]> onDriver) {
        journal.addAll(performance.journal());
        if (performance.failure() != null) {
            throw performance.failure();
        }
        if (performance.effects() != null) {
            return performance.effects();
        }
        journal.warn("Teacher " + Words.quoted(id) + " ran on the driver, since the executors lack it or a regressor."
                + " That changes no number. To run it beside the others, ship the plugins' jars with --jars.");
        return onDriver.get();
    }

    private static Performance perform(String id, Script script) {
        Plugins plugins = Plugins.installed();
        Journal journal = new Journal();
        Workers workers = Jobs.taskWorkers();
        if (script.roster().lacking(plugins).stream()
                .anyMatch(lacked -> lacked.equals(Copies.original(id))
                        || script.roster().regressors().contains(lacked))) {
            return new Performance(null, null, journal);
        }
        Scores training = Scores.of(script.training().unpack(), script.propensities(), script::predictions);
        Resources resources = new Resources();
        Teachers teaching = new Teachers(
                new PluginHost(script.settings(), plugins, workers, journal, resources),
                new Options(script.settings(), journal),
                new CrossFits(script.folds(), workers),
                (stage, done) -> {});
        try {
            return new Performance(teaching.effects(id, training, script.seed()), null, journal);
        } catch (InputException | PluginException e) {
            // Its cause stays behind, as a plugin's own exception may not be serializable.
            String message = String.valueOf(e.getMessage());
            RuntimeException failure =
                    e instanceof InputException ? new InputException(message) : new PluginException(message);
            failure.setStackTrace(Objects.requireNonNullElse(e.getCause(), e).getStackTrace());
            return new Performance(null, failure, journal);
        } finally {
            resources.close();
        }
    }
}
