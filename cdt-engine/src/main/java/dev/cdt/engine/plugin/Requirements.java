package dev.cdt.engine.plugin;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.wording.Words;
import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodType;
import java.lang.module.FindException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Checks that a plugin has what it needs. Java links lazily, and would find out only in the middle of a fit. */
final class Requirements {
    private Requirements() {}

    static void checkModules(PluginJar jar, List<PluginJar> beside) {
        // A jar that cannot be named as a module may be the very one that is required.
        boolean allNamed = beside.stream().allMatch(other -> other.module().isPresent());
        List<String> missing = new ArrayList<>();
        for (ModuleDescriptor.Requires needed :
                jar.explicitModule().map(ModuleDescriptor::requires).orElse(Set.of())) {
            String name = needed.name();
            if (name.equals(PluginJar.API_MODULE)) {
                needed.compiledVersion().ifPresent(Requirements::checkVersion);
            } else if (allNamed
                    && !needed.modifiers().contains(ModuleDescriptor.Requires.Modifier.STATIC)
                    && !Jdk.MODULES.contains(name)
                    && beside.stream().noneMatch(other -> other.isModule(name))) {
                missing.add(name);
            }
        }
        if (!missing.isEmpty()) {
            Collections.sort(missing);
            throw new InputException(
                    "It requires " + Words.list(missing) + ", which it does not bring. A plugin sees only"
                            + " the JDK, the API and its own jars: put it in a folder of its own, with the libraries it needs.");
        }
    }

    /** Checks every use that the jar makes of the API. */
    static void checkApi(PluginJar jar) {
        for (Reference used : references(jar, entry -> entry.endsWith(".class"))) {
            if (used.owner().startsWith(PluginLoader.API_PREFIX) && !exists(used)) {
                throw new InputException(Problem.newerApi("uses " + used.owner() + "." + used.name()));
            }
        }
    }

    /** Checks the classes that a provider itself calls. Those further off may be optional. */
    static void checkClasses(PluginJar jar, String provider, ClassLoader loader) {
        String file = provider.replace('.', '/') + ".class";
        for (Reference used : references(jar, file::equals)) {
            try {
                Class.forName(used.owner(), false, loader);
            } catch (ClassNotFoundException e) {
                throw new InputException(Problem.missingClass(used.owner()), e);
            }
        }
    }

    private static void checkVersion(ModuleDescriptor.Version compiled) {
        if (apiVersion()
                .filter(own -> release(compiled).compareTo(release(own)) > 0)
                .isPresent()) {
            throw new InputException(Problem.newerApi("needs version " + compiled));
        }
    }

    /** The first two numbers. A patch release adds nothing to the API. */
    private static ModuleDescriptor.Version release(ModuleDescriptor.Version version) {
        return ModuleDescriptor.Version.parse(version.toString().replaceFirst("^(\\d+\\.\\d+).*", "$1"));
    }

    private static Optional<ModuleDescriptor.Version> apiVersion() {
        try {
            return Provider.locationOf(Plugin.class)
                    .flatMap(path -> ModuleFinder.of(path).find(PluginJar.API_MODULE))
                    .flatMap(module -> module.descriptor().version());
        } catch (FindException mergedIntoAnotherJar) {
            return Optional.empty();
        }
    }

    private static boolean exists(Reference used) {
        try {
            Class<?> owner = Class.forName(used.owner(), false, Plugin.class.getClassLoader());
            if (!used.descriptor().startsWith("(")) {
                return Arrays.stream(owner.getFields())
                        .anyMatch(field -> field.getName().equals(used.name()));
            }
            Stream<MethodType> types = used.name().equals("<init>")
                    ? Arrays.stream(owner.getDeclaredConstructors())
                            .map(constructor -> MethodType.methodType(void.class, constructor.getParameterTypes()))
                    : Stream.of(owner.getMethods(), owner.getDeclaredMethods(), Object.class.getMethods())
                            .flatMap(Arrays::stream)
                            .filter(method -> method.getName().equals(used.name()))
                            .map(method -> MethodType.methodType(method.getReturnType(), method.getParameterTypes()));
            return types.anyMatch(type -> type.toMethodDescriptorString().equals(used.descriptor()));
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    private static Set<Reference> references(PluginJar jar, Predicate<String> entries) {
        Set<Reference> found = new LinkedHashSet<>();
        try (JarFile file = new JarFile(jar.path().toFile())) {
            for (JarEntry entry : Collections.list(file.entries())) {
                // A copy of the API that was merged into the jar is never loaded.
                if (entries.test(entry.getName()) && !entry.getName().startsWith("dev/cdt/api/")) {
                    try (InputStream in = file.getInputStream(entry)) {
                        found.addAll(Reference.in(in.readAllBytes()));
                    }
                }
            }
        } catch (IOException e) {
            throw PluginJar.unreadable(jar.path(), e);
        }
        return found;
    }
}
