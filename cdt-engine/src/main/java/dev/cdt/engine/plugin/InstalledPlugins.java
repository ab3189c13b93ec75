package dev.cdt.engine.plugin;

import dev.cdt.api.spi.Plugin;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;

/** Finds the providers on the module path and the class path. */
final class InstalledPlugins {
    /** A service loader only tries to move past a fault, so a search must be able to give up. */
    private static final int MOST_FAULTS = 100;

    private InstalledPlugins() {}

    public static void find(Catalogue catalogue) {
        Set<Class<?>> seen = new HashSet<>();
        for (ClassLoader loader : loaders()) {
            for (Class<? extends Plugin> kind : Catalogue.KINDS) {
                find(kind, loader, seen, catalogue);
            }
        }
    }

    /** A notebook or Spark adds jars to the thread's loader, while a pooled thread's may not even see the engine. */
    private static List<ClassLoader> loaders() {
        ClassLoader own = InstalledPlugins.class.getClassLoader();
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        return context == null || context.equals(own) || !sharesApi(context) ? List.of(own) : List.of(own, context);
    }

    private static boolean sharesApi(ClassLoader loader) {
        try {
            return Class.forName(Plugin.class.getName(), false, loader) == Plugin.class;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    private static <P extends Plugin> void find(
            Class<P> kind, ClassLoader loader, Set<Class<?>> seen, Catalogue catalogue) {
        Iterator<ServiceLoader.Provider<P>> providers =
                ServiceLoader.load(kind, loader).stream().iterator();
        for (int faults = 0; faults < MOST_FAULTS; ) {
            Class<?> type = kind;
            try {
                if (!providers.hasNext()) {
                    return;
                }
                ServiceLoader.Provider<P> provider = providers.next();
                type = provider.type();
                // A provider() method's type may be the SPI itself, so only the instance can say what it is.
                P plugin = provider.get();
                if (seen.add(plugin.getClass())) {
                    catalogue.add(Provider.of(plugin));
                }
            } catch (ServiceConfigurationError | LinkageError | RuntimeException | AssertionError thrown) {
                faults++;
                catalogue.report(Problem.of(describe(type, kind), thrown));
            }
        }
    }

    private static String describe(Class<?> type, Class<?> kind) {
        return type == kind
                ? "an installed " + kind.getSimpleName().toLowerCase(Locale.ROOT)
                : type.getName()
                        + Provider.locationOf(type).map(path -> " in " + path).orElse("");
    }
}
