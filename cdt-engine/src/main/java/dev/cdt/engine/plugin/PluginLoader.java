package dev.cdt.engine.plugin;

import dev.cdt.api.spi.Plugin;
import java.lang.module.Configuration;
import java.lang.module.FindException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.lang.module.ResolutionException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One plugin's classes. It sees the JDK, the engine's copy of the API and its own jars. A layer alone could not promise
 * that: its automatic modules would read every module that the engine has.
 */
final class PluginLoader extends URLClassLoader {
    static final String API_PREFIX = "dev.cdt.api.";

    static {
        registerAsParallelCapable();
    }

    private PluginLoader(String name, URL[] jars) {
        super(name, jars, null);
    }

    static PluginLoader of(String name, List<PluginJar> jars) {
        PluginLoader loader =
                new PluginLoader(name, jars.stream().map(PluginLoader::url).toArray(URL[]::new));
        ModuleLayer parent = Plugin.class.getModule().getLayer();
        boolean modular = jars.stream()
                .allMatch(jar -> jar.providers().isEmpty()
                        ? jar.module().isPresent()
                        : jar.explicitModule().isPresent());
        if (parent != null && modular) {
            resolve(jars, parent).ifPresent(modules -> loader.define(modules, parent, jars));
        }
        return loader;
    }

    /** Empty where the jars are sound but are no set of modules, as when two share a package. They then load plainly. */
    private static Optional<Configuration> resolve(List<PluginJar> jars, ModuleLayer parent) {
        ModuleFinder finder = ModuleFinder.of(jars.stream().map(PluginJar::path).toArray(Path[]::new));
        List<ModuleDescriptor> modules =
                jars.stream().flatMap(jar -> jar.module().stream()).toList();
        List<String> packages =
                modules.stream().flatMap(module -> module.packages().stream()).toList();
        if (Set.copyOf(packages).size() < packages.size()) {
            return Optional.empty();
        }
        try {
            List<String> names = modules.stream().map(ModuleDescriptor::name).toList();
            return Optional.of(parent.configuration().resolve(finder, ModuleFinder.of(), names));
        } catch (FindException | ResolutionException e) {
            return Optional.empty();
        }
    }

    private void define(Configuration modules, ModuleLayer parent, List<PluginJar> jars) {
        ModuleLayer.Controller controller = ModuleLayer.defineModules(modules, List.of(parent), name -> this);
        for (Module module : controller.layer().modules()) {
            allowNativeCode(controller, module);
            jars.stream()
                    .flatMap(jar -> jar.providers().stream())
                    .map(PluginLoader::packageOf)
                    .filter(module.getPackages()::contains)
                    .forEach(name -> controller.addExports(module, name, PluginLoader.class.getModule()));
        }
    }

    /** Spares a plugin Java's warning about native code, if the user allowed the engine such code. */
    private static void allowNativeCode(ModuleLayer.Controller controller, Module module) {
        if (Runtime.version().feature() < 22) {
            return;
        }
        try {
            if ((Boolean) Module.class.getMethod("isNativeAccessEnabled").invoke(PluginLoader.class.getModule())) {
                ModuleLayer.Controller.class
                        .getMethod("enableNativeAccess", Module.class)
                        .invoke(controller, module);
            }
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("Java 22 and later have these methods.", e);
        }
    }

    @Override
    protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
        if (name.startsWith(API_PREFIX)) {
            return Class.forName(name, false, Plugin.class.getClassLoader());
        }
        // The platform loader also hands out the classes of the module path, so it is asked for the JDK's only.
        return Jdk.PACKAGES.contains(packageOf(name))
                ? ClassLoader.getPlatformClassLoader().loadClass(name)
                : super.loadClass(name, resolve);
    }

    @Override
    protected @Nullable Class<?> findClass(@Nullable String moduleName, String name) {
        try {
            return findClass(name);
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }

    @Override
    protected @Nullable URL findResource(@Nullable String moduleName, String name) {
        return findResource(name);
    }

    private static String packageOf(String className) {
        return className.substring(0, Math.max(0, className.lastIndexOf('.')));
    }

    private static URL url(PluginJar jar) {
        try {
            return jar.path().toUri().toURL();
        } catch (MalformedURLException e) {
            throw PluginJar.unreadable(jar.path(), e);
        }
    }
}
