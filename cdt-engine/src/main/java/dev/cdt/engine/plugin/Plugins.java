package dev.cdt.engine.plugin;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.TreeMap;

/** The plugins that an analysis may choose from, by id. Immutable. */
public final class Plugins {
    private final Map<String, Plugin> byId;

    private Plugins(Map<String, Plugin> byId) {
        this.byId = byId;
    }

    /** Those that {@link ServiceLoader} finds on the module path or class path. */
    public static Plugins installed() {
        Plugins plugins = new Plugins(Map.of());
        for (Class<? extends Plugin> kind : List.of(Teacher.class, Student.class, Estimator.class, Regressor.class)) {
            for (Plugin plugin : ServiceLoader.load(kind)) {
                plugins = plugins.with(plugin);
            }
        }
        return plugins;
    }

    /**
     * These plugins and one more.
     *
     * @throws InputException if its id is taken
     */
    public Plugins with(Plugin plugin) {
        Map<String, Plugin> more = new TreeMap<>(byId);
        if (more.put(plugin.id(), plugin) != null) {
            throw new InputException("Two plugins have the id \"" + plugin.id() + "\". Rename or remove one.");
        }
        return new Plugins(more);
    }

    /** The ids of one kind, such as {@code Teacher.class}, or of all kinds for {@code Plugin.class}, in sorted order. */
    public List<String> ids(Class<? extends Plugin> kind) {
        return byId.keySet().stream()
                .filter(id -> kind.isInstance(byId.get(id)))
                .toList();
    }

    /**
     * The plugin of this kind with this id.
     *
     * @throws InputException if there is none; it lists the known ids
     */
    public <P extends Plugin> P get(Class<P> kind, String id) {
        Plugin plugin = byId.get(id);
        if (!kind.isInstance(plugin)) {
            throw InputException.unknown(kind.getSimpleName().toLowerCase(Locale.ROOT), id, ids(kind));
        }
        return kind.cast(Objects.requireNonNull(plugin));
    }
}
