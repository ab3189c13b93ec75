package dev.cdt.engine.plugin;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Plugin;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.stream.Stream;

/** Finds the plugins in a folder: each jar, and each folder of jars. */
final class PluginFolder {
    private PluginFolder() {}

    public static void find(Path folder, Catalogue catalogue) {
        if (isJar(folder) && Files.isRegularFile(folder)) {
            attempt(folder, catalogue, () -> load(folder, catalogue));
            return;
        }
        if (!Files.isDirectory(folder)) {
            throw new InputException("The plugin folder " + folder
                    + (Files.exists(folder) ? " is neither a folder nor a jar." : " does not exist.")
                    + " Name a folder that holds plugins' jars.");
        }
        List<Path> plugins = list(folder).stream()
                .filter(path -> isJar(path) || mayHoldJars(path))
                .toList();
        if (plugins.isEmpty()) {
            catalogue.report(new Problem(folder.toString(), "It holds no jar. Put plugins' jars there."));
        }
        for (Path plugin : plugins) {
            attempt(plugin, catalogue, () -> load(plugin, catalogue));
        }
    }

    private static void load(Path plugin, Catalogue catalogue) {
        List<Path> files = Files.isDirectory(plugin)
                ? list(plugin).stream().filter(PluginFolder::isJar).toList()
                : List.of(plugin);
        // A copy of the API is harmless: the plugin is given the engine's.
        List<PluginJar> jars =
                files.stream().map(PluginJar::read).filter(jar -> !jar.isApi()).toList();
        List<PluginJar> providing =
                jars.stream().filter(jar -> !jar.providers().isEmpty()).toList();
        if (providing.isEmpty()) {
            throw new InputException("It declares no teacher, student, estimator or regressor. List the class in"
                    + " META-INF/services or under provides in module-info; if it is a library, put it in a folder"
                    + " with the plugin that needs it.");
        }
        providing.forEach(jar -> Requirements.checkModules(jar, jars));
        PluginLoader loader = PluginLoader.of(plugin.getFileName().toString(), jars);
        for (PluginJar jar : providing) {
            attempt(jar.path(), catalogue, () -> {
                Requirements.checkApi(jar);
                jar.providers()
                        .forEach(type -> attempt(jar.path(), catalogue, () -> {
                            Requirements.checkClasses(jar, type, loader);
                            catalogue.add(new Provider(create(type, loader), Optional.of(jar.path()), jar.version()));
                        }));
            });
        }
    }

    /** Makes a provider as {@link ServiceLoader} would, which cannot read a module-info on the class path. */
    private static Plugin create(String name, ClassLoader loader) {
        try {
            Class<?> type = Class.forName(name, true, loader);
            for (Method method : type.getDeclaredMethods()) {
                if (method.getName().equals("provider")
                        && method.getParameterCount() == 0
                        && Modifier.isStatic(method.getModifiers())
                        && Modifier.isPublic(method.getModifiers())) {
                    return (Plugin) method.invoke(null);
                }
            }
            if (!Plugin.class.isAssignableFrom(type)) {
                throw new InputException(
                        name + " is no Teacher, Student, Estimator or Regressor. Make it one of them.");
            }
            return (Plugin) type.getConstructor().newInstance();
        } catch (ClassNotFoundException e) {
            throw new InputException(
                    "It lists the class " + name + ", but does not hold it. Correct META-INF/services.", e);
        } catch (NoSuchMethodException | IllegalAccessException | InstantiationException e) {
            throw new InputException(
                    name + " cannot be created. Make it a public class with a public constructor without arguments.",
                    e);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void attempt(Path source, Catalogue catalogue, Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | LinkageError | AssertionError | ServiceConfigurationError | StackOverflowError e) {
            catalogue.report(Problem.of(source.toString(), e));
        }
    }

    /** A folder that cannot be read counts, so that it is reported. */
    private static boolean mayHoldJars(Path path) {
        return Files.isDirectory(path)
                && (!Files.isReadable(path) || list(path).stream().anyMatch(PluginFolder::isJar));
    }

    private static boolean isJar(Path path) {
        return path.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
    }

    private static List<Path> list(Path folder) {
        try (Stream<Path> paths = Files.list(folder)) {
            return paths.filter(path -> !path.getFileName().toString().startsWith("."))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw new InputException("The folder " + folder + " cannot be read. Check its permissions.", e);
        }
    }
}
