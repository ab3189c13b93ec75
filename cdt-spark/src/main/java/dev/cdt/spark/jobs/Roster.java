package dev.cdt.spark.jobs;

import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.engine.plugin.Plugins;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The driver's plugins, for an executor to compare its own with: an id there may be absent, or another class's.
 *
 * @param classes each id's class name
 */
public record Roster(Map<String, String> classes, List<String> regressors) implements Serializable {

    public static Roster of(Plugins plugins) {
        Map<String, String> classes = new TreeMap<>();
        plugins.ids(Plugin.class)
                .forEach(id ->
                        classes.put(id, plugins.get(Plugin.class, id).getClass().getName()));
        return new Roster(classes, plugins.ids(Regressor.class));
    }

    /** The ids for which these plugins do not have what the driver has. */
    public List<String> lacking(Plugins plugins) {
        Map<String, String> own = of(plugins).classes();
        return classes.keySet().stream()
                .filter(id -> !Objects.equals(classes.get(id), own.get(id)))
                .toList();
    }
}
