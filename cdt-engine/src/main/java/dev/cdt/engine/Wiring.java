package dev.cdt.engine;

import com.google.common.collect.Iterables;
import com.google.inject.Injector;
import com.google.inject.Module;
import com.google.inject.util.Modules;
import dev.cdt.api.Workers;
import dev.cdt.api.spi.Resources;
import dev.cdt.engine.pipeline.PlannedRuns;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.ProgressListener;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What runs an analysis: plugins, threads and replaced stages. No value is ever changed in place, so a clone is a full copy. */
final class Wiring implements Cloneable {
    @Nullable
    Plugins plugins;

    @Nullable
    Resources resources;

    int threads = Runtime.getRuntime().availableProcessors();
    BooleanSupplier cancelled = () -> false;
    ProgressListener listener = (stage, done) -> {};
    List<Module> overrides = List.of();
    Map<String, Module> stages = Map.of();

    /** The stages of one new run. These bindings replace the engine's own, as a team's do. */
    Injector wire(Settings settings, Module... more) {
        Module rewiring = binder -> binder.bind(PlannedRuns.Rewiring.class).toInstance(other -> wire(other, more));
        return new EngineModule(settings, Objects.requireNonNull(plugins), Workers.of(threads, cancelled), listener)
                .wire(Modules.override(Iterables.concat(overrides, List.of(rewiring), List.of(more)))
                        .with(stages.values()));
    }

    <T> void replace(Class<T> stage, T instance) {
        stages =
                Draft.with(stages, stage.getName(), binder -> binder.bind(stage).toInstance(instance));
    }

    @Override
    public Wiring clone() {
        try {
            return (Wiring) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
