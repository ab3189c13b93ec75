package dev.cdt.cli;

import dev.cdt.engine.plugin.Plugins;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** The {@code --plugins} flag, as a mixin for any command that runs or lists plugins. */
public final class PluginOptions {
    @Option(
            names = "--plugins",
            paramLabel = "DIR",
            description = "More plugins: each a jar, or a folder of jars. They are trusted code.")
    List<Path> folders = new ArrayList<>();

    /** The installed plugins and those in the folders. What could not be loaded goes to {@code warn}. */
    public Plugins load(Consumer<String> warn) {
        Plugins plugins = Plugins.installed();
        for (Path folder : folders) {
            plugins = plugins.withFolder(folder);
        }
        plugins.problems().forEach(warn);
        return plugins;
    }
}
