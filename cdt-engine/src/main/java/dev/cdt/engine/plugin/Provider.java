package dev.cdt.engine.plugin;

import dev.cdt.api.spi.Plugin;
import dev.cdt.api.wording.Versions;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.Optional;

/** A plugin, and where it came from. What is not given is looked up only if asked for. */
record Provider(Plugin plugin, Optional<Path> jar, Optional<String> moduleVersion) {
    public static Provider of(Plugin plugin) {
        return new Provider(plugin, Optional.empty(), Optional.empty());
    }

    public String origin() {
        return jar.map(Path::toString)
                .or(() -> locationOf(plugin.getClass())
                        .map(Path::getFileName)
                        .map(Path::toString)
                        .filter(name -> name.endsWith(".jar")))
                .orElse("class " + plugin.getClass().getName());
    }

    public String version() {
        return moduleVersion.orElseGet(() -> Versions.of(plugin.getClass()));
    }

    /** The jar or folder that holds a class, if that is a local file. */
    static Optional<Path> locationOf(Class<?> type) {
        return Optional.ofNullable(type.getProtectionDomain().getCodeSource())
                .map(CodeSource::getLocation)
                .filter(url -> url.getProtocol().equals("file"))
                .flatMap(url -> {
                    try {
                        return Optional.of(Path.of(url.toURI()));
                    } catch (URISyntaxException | IllegalArgumentException notAPath) {
                        return Optional.empty();
                    }
                });
    }
}
