package dev.cdt.engine.pipeline;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.util.Modules;
import dev.cdt.api.Workers;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.settings.Settings;
import dev.cdt.engine.stage.ProgressListener;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a {@link Cdt} is made of. Another pipeline over the same stages, such as Spark's, starts from here. */
public record Engine(
        Settings settings,
        Plugins plugins,
        int threads,
        BooleanSupplier cancelled,
        ProgressListener listener,
        List<Module> overrides) {

    private static volatile @Nullable Function<Cdt, Engine> opener;

    /** Called once by {@link Cdt}, whose own methods are exported and so cannot name this type. */
    public static void openWith(Function<Cdt, Engine> access) {
        opener = access;
    }

    public static Engine of(Cdt analysis) {
        return Objects.requireNonNull(opener).apply(analysis);
    }

    /** Wires a new run. The given stages replace the defaults, and the user's overrides replace both. */
    public Injector start(Module... stages) {
        Module defaults = new EngineModule(new Run(settings, plugins, Workers.of(threads, cancelled), listener));
        return Guice.createInjector(Modules.override(
                        stages.length == 0
                                ? defaults
                                : Modules.override(defaults).with(stages))
                .with(overrides));
    }
}
