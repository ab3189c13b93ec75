package dev.cdt.spark.teaching;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.engine.nuisance.Outcomes;
import dev.cdt.engine.nuisance.Predictions;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.settings.Settings;
import dev.cdt.engine.teaching.Auditions;
import dev.cdt.engine.teaching.LocalAuditions;
import dev.cdt.engine.teaching.Teaching;
import dev.cdt.engine.wording.Words;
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
public final class SparkAuditions implements Auditions {
    /** What every task needs. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Script(
            Settings settings,
            Roster roster,
            PackedStudy training,
            double[] propensities,
            double[] control,
            double[] treated,
            Seed seed)
            implements Serializable {}

    /** A teacher's predictions or its failure, with what it said. It has neither if the executor lacks a plugin. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    private record Performance(
            double @Nullable [] effects, @Nullable RuntimeException failure, Journal journal) implements Serializable {}

    private final Run run;
    private final Jobs jobs;
    private final LocalAuditions local;

    @Inject
    SparkAuditions(Run run, Jobs jobs, LocalAuditions local) {
        this.run = run;
        this.jobs = jobs;
        this.local = local;
    }

    @Override
    public List<Supplier<double[]>> hold(List<String> ids, Study training, Predictions predictions, Seed seed) {
        List<Supplier<double[]>> onDriver = local.hold(ids, training, predictions, seed);
        // A lone teacher has nothing to run beside, and the driver has more threads than a task.
        if (ids.size() == 1) {
            return onDriver;
        }
        Outcomes outcomes = predictions.outcomes().get();
        Broadcast<Parcel<Script>> script = jobs.spark()
                .broadcast(Parcel.of(new Script(
                        run.settings(),
                        Roster.of(run.plugins()),
                        PackedStudy.of(training),
                        predictions.propensities().get(),
                        outcomes.control(),
                        outcomes.treated(),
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
        run.journal().addAll(performance.journal());
        if (performance.failure() != null) {
            throw performance.failure();
        }
        if (performance.effects() != null) {
            return performance.effects();
        }
        run.warn("Teacher " + Words.quoted(id) + " ran on the driver, since the executors lack it or a regressor."
                + " That changes no number. To run it beside the others, ship the plugins' jars with --jars.");
        return onDriver.get();
    }

    private static Performance perform(String id, Script script) {
        Plugins plugins = Plugins.installed();
        Run run = new Run(script.settings(), plugins, Jobs.taskWorkers(), (stage, done) -> {});
        if (script.roster().lacking(plugins).stream()
                .anyMatch(lacked ->
                        lacked.equals(id) || script.roster().regressors().contains(lacked))) {
            return new Performance(null, null, run.journal());
        }
        Predictions predictions =
                new Predictions(script::propensities, () -> new Outcomes(script.control(), script.treated()));
        try {
            return new Performance(
                    new Teaching(run).effects(id, script.training().unpack(), predictions, script.seed()),
                    null,
                    run.journal());
        } catch (InputException | PluginException e) {
            // Its cause stays behind, as a plugin's own exception may not be serializable.
            String message = String.valueOf(e.getMessage());
            RuntimeException failure =
                    e instanceof InputException ? new InputException(message) : new PluginException(message);
            failure.setStackTrace(Objects.requireNonNullElse(e.getCause(), e).getStackTrace());
            return new Performance(null, failure, run.journal());
        }
    }
}
