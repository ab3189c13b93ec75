package dev.cdt.engine.run;

import dev.cdt.api.Seed;
import dev.cdt.api.Workers;
import dev.cdt.api.spi.Context;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.settings.Settings;
import dev.cdt.engine.stage.ProgressListener;
import java.util.concurrent.atomic.AtomicInteger;

/** One analysis under way: what its stages share. Thread-safe. */
public final class Run {
    private final Settings settings;
    private final Plugins plugins;
    private final Workers workers;
    private final ProgressListener listener;
    private final Journal journal = new Journal();

    public Run(Settings settings, Plugins plugins, Workers workers, ProgressListener listener) {
        this.settings = settings;
        this.plugins = plugins;
        this.workers = workers;
        this.listener = listener;
        settings.inputWarnings().forEach(journal::warn);
    }

    public Settings settings() {
        return settings;
    }

    public Plugins plugins() {
        return plugins;
    }

    public Workers workers() {
        return workers;
    }

    public ProgressListener listener() {
        return listener;
    }

    public Journal journal() {
        return journal;
    }

    public Seed seed(String step) {
        return Seed.of(settings.seed()).split(step);
    }

    public void warn(String message) {
        journal.warn(message);
    }

    /** An engine option's value, which is then recorded as in force. */
    public <T> T get(EngineOptions.Key<T> key) {
        String name = key.group() + "." + key.option().name();
        String given = settings.options().get(name);
        T value = given == null ? key.option().defaultValue() : key.option().parse(given);
        journal.recordOption(name, value.toString());
        return value;
    }

    /** A context for one of the engine's own kernels. */
    public Context context(Seed seed) {
        return Context.builder().seed(seed).workers(workers).build();
    }

    /** Announces a stage, and returns what to call as each of its steps ends. */
    public Runnable stage(String name, int steps) {
        AtomicInteger done = new AtomicInteger();
        listener.progress(name, 0);
        return () -> listener.progress(name, (double) done.incrementAndGet() / steps);
    }
}
