package dev.cdt.engine.plugin;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.Copies;
import dev.cdt.api.wording.Elsewhere;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * The plugins that an analysis may choose from, by id. Immutable.
 *
 * <p>A plugin that cannot be loaded is left out and described in {@link #problems()}; the others still work. Plugins
 * are trusted code: loading one runs it, with all the rights of this process.
 */
public final class Plugins {
    private final Map<String, Provider> byId;
    private final List<Problem> problems;

    private Plugins(Map<String, Provider> byId, List<Problem> problems) {
        this.byId = byId;
        this.problems = List.copyOf(problems);
    }

    /** Those that {@link ServiceLoader} finds on the module path or class path. */
    public static Plugins installed() {
        return new Plugins(Map.of(), List.of()).extend(InstalledPlugins::find);
    }

    /**
     * These plugins and those in a folder, where each jar is one plugin, and so is each folder of jars. Each sees only
     * the JDK, the API and its own jars. They are read in order of name, and an id that is taken stays with its owner.
     * The jars stay open while the plugins are reachable, so load a folder once and keep the result.
     *
     * @param folder a folder of plugins, or one plugin's jar
     * @throws InputException if the folder cannot be read
     */
    public Plugins withFolder(Path folder) {
        return extend(catalogue -> PluginFolder.find(folder, catalogue));
    }

    /**
     * These plugins and one more.
     *
     * @throws InputException if its id is taken, reserved or malformed, or it declares an option twice
     */
    public Plugins with(Plugin plugin) {
        return extend(catalogue -> catalogue.add(Provider.of(plugin)));
    }

    /**
     * Only the plugins with these ids. An analysis needs at least a teacher, a student and an estimator.
     *
     * @throws InputException if an id is unknown
     */
    public Plugins only(String... ids) {
        Map<String, Provider> chosen = new TreeMap<>();
        for (String id : ids) {
            chosen.put(id, provider(Plugin.class, id));
        }
        return new Plugins(chosen, problems);
    }

    /**
     * All but the plugins with these ids, which are then free for replacements.
     *
     * @throws InputException if an id is unknown
     */
    public Plugins without(String... ids) {
        Map<String, Provider> rest = new TreeMap<>(byId);
        rest.keySet().removeAll(only(ids).byId.keySet());
        return new Plugins(rest, problems);
    }

    /** The ids of one kind, such as {@code Teacher.class}, or of all kinds for {@code Plugin.class}, in sorted order. */
    public List<String> ids(Class<? extends Plugin> kind) {
        return byId.entrySet().stream()
                .filter(entry -> kind.isInstance(entry.getValue().plugin()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /**
     * The plugin of this kind with this id. A numbered copy of a teacher, such as script_2, is that teacher.
     *
     * @throws InputException if there is none; it lists the known ids
     */
    public <P extends Plugin> P get(Class<P> kind, String id) {
        return kind.cast(provider(kind, id).plugin());
    }

    /**
     * Where a plugin came from, for a person to read: as a rule, its jar.
     *
     * @throws InputException if the id is unknown
     */
    public String origin(String id) {
        return provider(Plugin.class, id).origin();
    }

    /**
     * The version of a plugin's module, else its jar's Implementation-Version, else "unknown".
     *
     * @throws InputException if the id is unknown
     */
    public String version(String id) {
        return provider(Plugin.class, id).version();
    }

    /** A message for each thing that was not loaded, with its file, the cause and the remedy. Show them to the user. */
    public List<String> problems() {
        return problems.stream().map(Problem::message).toList();
    }

    private Plugins extend(Consumer<Catalogue> search) {
        Catalogue catalogue = new Catalogue(byId, problems);
        search.accept(catalogue);
        return new Plugins(catalogue.byId(), catalogue.problems());
    }

    private Provider provider(Class<? extends Plugin> kind, String id) {
        Provider provider = byId.get(Copies.original(id));
        if (provider != null
                && kind.isInstance(provider.plugin())
                && (byId.containsKey(id) || provider.plugin() instanceof Teacher)) {
            return provider;
        }
        Elsewhere.remedy(id)
                .filter(unused -> provider == null && problems.isEmpty())
                .ifPresent(remedy -> {
                    throw new InputException(remedy);
                });
        InputException unknown = InputException.unknown(kind.getSimpleName().toLowerCase(Locale.ROOT), id, ids(kind));
        if (problems.isEmpty()) {
            throw unknown;
        }
        throw new InputException(unknown.getMessage()
                + problems.stream()
                        .map(Problem::source)
                        .distinct()
                        .collect(Collectors.joining(", ", " It may be in what failed to load: ", ".")));
    }
}
