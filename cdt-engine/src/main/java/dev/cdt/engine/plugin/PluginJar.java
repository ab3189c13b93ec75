package dev.cdt.engine.plugin;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Plugin;
import java.io.IOException;
import java.io.InputStream;
import java.lang.module.FindException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/**
 * What a jar declares.
 *
 * @param module explicit or automatic; empty if the jar cannot be a module
 * @param providers the classes that it offers as plugins, in either way
 */
record PluginJar(Path path, Optional<ModuleDescriptor> module, Set<String> providers) {
    static final String API_MODULE = "dev.cdt.api";

    static PluginJar read(Path path) {
        try (JarFile jar = new JarFile(path.toFile())) {
            Optional<ModuleDescriptor> module = describe(path, jar);
            Set<String> providers = new LinkedHashSet<>();
            for (Class<? extends Plugin> kind : Catalogue.KINDS) {
                module.stream()
                        .flatMap(descriptor -> descriptor.provides().stream())
                        .filter(provides -> provides.service().equals(kind.getName()))
                        .forEach(provides -> providers.addAll(provides.providers()));
                providers.addAll(listed(jar, kind));
            }
            return new PluginJar(path, module, providers);
        } catch (IOException e) {
            throw unreadable(path, e);
        }
    }

    static InputException unreadable(Path path, IOException cause) {
        return new InputException(
                path.getFileName() + " is not a readable jar (" + cause.getMessage() + "). Copy or build it again.",
                cause);
    }

    Optional<ModuleDescriptor> explicitModule() {
        return module.filter(descriptor -> !descriptor.isAutomatic());
    }

    Optional<String> version() {
        return explicitModule().flatMap(ModuleDescriptor::rawVersion);
    }

    boolean isApi() {
        return isModule(API_MODULE);
    }

    boolean isModule(String name) {
        return module.filter(descriptor -> descriptor.name().equals(name)).isPresent();
    }

    private static Optional<ModuleDescriptor> describe(Path path, JarFile jar) {
        try {
            return ModuleFinder.of(path).findAll().stream().findAny().map(ModuleReference::descriptor);
        } catch (FindException notAModule) {
            if (jar.getEntry("module-info.class") != null) {
                throw notAModule;
            }
            return Optional.empty();
        }
    }

    private static List<String> listed(JarFile jar, Class<?> kind) throws IOException {
        JarEntry entry = jar.getJarEntry("META-INF/services/" + kind.getName());
        if (entry == null) {
            return List.of();
        }
        try (InputStream in = jar.getInputStream(entry)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.replaceFirst("#.*", "").strip())
                    .filter(line -> !line.isEmpty())
                    .toList();
        }
    }
}
