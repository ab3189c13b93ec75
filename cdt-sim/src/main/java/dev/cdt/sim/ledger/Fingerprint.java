package dev.cdt.sim.ledger;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;

/** The settings that a folder's results depend on. Rows made under different ones must never be averaged. */
public final class Fingerprint {
    static final String FILE = "settings.csv";

    private Fingerprint() {}

    /** The versions and option defaults of the plugins, among which are the engine's estimators, and the engine's own defaults. */
    public static Map<String, String> of(Plugins plugins) {
        Map<String, String> settings = new TreeMap<>();
        Cdt.engineOptions().forEach((group, options) -> addDefaults(settings, group, options));
        for (String id : plugins.ids(Plugin.class)) {
            Plugin plugin = plugins.get(Plugin.class, id);
            settings.put("version of " + id, plugins.version(id));
            addDefaults(settings, id, plugin.options());
        }
        return settings;
    }

    /** Adds a checksum of each script that the options name, since one is often edited between two runs. */
    public static void addScripts(Map<String, String> settings, Map<String, String> options) {
        options.forEach((name, value) -> {
            if (name.matches("script(_\\d+)?\\.file") && !value.isBlank()) {
                settings.put("the checksum of " + value, checksum(Path.of(value.strip())));
            }
        });
    }

    private static String checksum(Path file) {
        try {
            CRC32 sum = new CRC32();
            sum.update(Files.readAllBytes(file));
            return Long.toHexString(sum.getValue());
        } catch (IOException e) {
            throw new InputException(file + " is not a file that can be read. Check its path.", e);
        }
    }

    /**
     * The folder's settings together with any new ones, as the text of its file.
     *
     * @throws InputException if a setting has changed
     */
    static String merged(Path folder, Map<String, String> settings) throws IOException {
        Path file = folder.resolve(FILE);
        Map<String, String> all = new TreeMap<>();
        for (String line : Files.exists(file) ? Files.readAllLines(file) : List.of("setting,value")) {
            List<String> cells = Csv.cells(line);
            if (cells.size() != 2 || (all.isEmpty() && !line.equals("setting,value"))) {
                throw new InputException(file + " is damaged, or is not from cdt sim. Choose another --out.");
            }
            all.put(cells.get(0), cells.get(1));
        }
        all.remove("setting");
        new TreeMap<>(settings).forEach((name, value) -> {
            String before = all.put(Csv.plain(name), Csv.plain(value));
            if (before != null && !before.equals(Csv.plain(value))) {
                throw new InputException("The results in " + folder + " were made with " + name + " \"" + before
                        + "\", not \"" + value + "\". Resume with the same settings, or choose another --out.");
            }
        });
        StringBuilder text = new StringBuilder("setting,value\n");
        all.forEach((name, value) -> text.append(Csv.line(List.of(name, value))));
        return text.toString();
    }

    private static void addDefaults(Map<String, String> settings, String owner, List<Option<?>> options) {
        for (Option<?> option : options) {
            String byRecipe = option.recipeDefaults().isEmpty() ? "" : " " + new TreeMap<>(option.recipeDefaults());
            settings.put("default of " + owner + "." + option.name(), option.defaultValue() + byRecipe);
        }
    }
}
