package dev.cdt.testkit;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Plugin;
import java.util.List;
import java.util.Locale;
import java.util.ServiceLoader;

/** Finds plugins as the engine does, so that a missing service declaration fails here first. */
final class Installed {
    private Installed() {}

    static <P extends Plugin> P find(Class<P> kind, String id) {
        List<P> all = ServiceLoader.load(kind).stream()
                .map(ServiceLoader.Provider::get)
                .toList();
        List<P> named = all.stream().filter(plugin -> id.equals(plugin.id())).toList();
        if (named.size() > 1) {
            throw new AssertionError("Several plugins have the id \"" + id + "\". Rename all but one.");
        }
        if (named.isEmpty()) {
            String word = kind.getSimpleName().toLowerCase(Locale.ROOT);
            throw new AssertionError(InputException.unknown(
                                    word, id, all.stream().map(Plugin::id).toList())
                            .getMessage()
                    + " List its class in META-INF/services/" + kind.getName()
                    + ", or add its jar to the tests' dependencies.");
        }
        return named.get(0);
    }
}
