package dev.cdt.engine.pipeline;

import com.google.common.base.Suppliers;
import com.google.inject.Inject;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.TypeLiteral;
import com.google.inject.util.Modules;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.spi.Resources;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.result.Result;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.Defaults;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.SettingsCheck;
import dev.cdt.engine.scores.CandidateFits;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Splitter;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs an analysis over a {@link Backend}'s rows. Immutable and thread-safe. */
public final class Driver {
    private final Consumer<Module> build;
    private final Injector stages;
    private final Combinations combinations;

    /**
     * Refuses an analysis that needs all rows in one place.
     *
     * @param build builds the analysis with one more overriding module
     */
    public Driver(Consumer<Module> build) {
        this.build = build;
        this.stages = wire(Modules.EMPTY_MODULE);
        this.combinations = stages.getInstance(Combinations.class).with(Combinations.Choice.SPARK);
        combinations.require();
        Settings settings = stages.getInstance(Settings.class);
        String id = settings.estimator(stages.getInstance(Recipe.class));
        Estimator estimator = stages.getInstance(Plugins.class).get(Estimator.class, id);
        if (!(estimator instanceof MergeableEstimator)) {
            throw new InputException(
                    "Estimator " + Words.quoted(id) + " cannot be merged from partial sums, so it does not"
                            + " run on Spark. Drop --estimator, or use --estimator " + Defaults.ESTIMATOR + ".");
        }
        if (Arrays.stream(estimator.getClass().getConstructors()).noneMatch(each -> each.getParameterCount() == 0)) {
            throw new InputException(
                    "Estimator " + Words.quoted(id) + " has no public constructor without arguments, so the"
                            + " executors cannot make one. Add it, or choose another --estimator.");
        }
        String replaced = stages.getInstance(Journal.class).notes().getOrDefault(Journal.REPLACED, "");
        if (settings.roles().holdout() == null && replaced.contains(Splitter.class.getSimpleName())) {
            throw new InputException("A Splitter needs all rows in one place, so it does not run on Spark. Put its"
                    + " split in a column, and name that with --holdout-column.");
        }
    }

    /** An overriding module that carries a warning from reading the data into the result. */
    public static Module warning(String message) {
        return binder -> binder.requestInjection(new Object() {
            @Inject
            void tell(Journal journal) {
                journal.warn(message);
            }
        });
    }

    public Reading reading() {
        return stages.getInstance(Reading.class);
    }

    /** They say whether the analysis was cancelled. */
    public Workers workers() {
        return stages.getInstance(Workers.class);
    }

    public ProgressListener listener() {
        return stages.getInstance(ProgressListener.class);
    }

    /** Takes a way to open the rows, since each outcome uses its own. */
    public Result run(Function<Reading, Backend> open) {
        SettingsCheck.checkUse(stages.getInstance(Settings.class));
        try (Resources resources = new Resources()) {
            Injector run = wire(binder -> {
                Provider<Reading> reading = binder.getProvider(Reading.class);
                binder.bind(new TypeLiteral<Supplier<Backend>>() {})
                        .toInstance(Suppliers.memoize(() -> open.apply(reading.get())));
                binder.bind(CandidateFits.class).to(RemoteFits.class);
                // So that no advice names a choice that the backend refuses.
                binder.bind(Combinations.class).toInstance(combinations);
                binder.bind(Resources.class).toInstance(resources);
            });
            return run.getInstance(Pipeline.class)
                    .run(run.getInstance(SampleIntake.class).open());
        }
    }

    /** Building an analysis wires its stages afresh, and any of its modules may ask for them. */
    private Injector wire(Module more) {
        AtomicReference<Provider<Injector>> wired = new AtomicReference<>();
        build.accept(Modules.combine(more, binder -> wired.set(binder.getProvider(Injector.class))));
        return Objects.requireNonNull(wired.get()).get();
    }
}
