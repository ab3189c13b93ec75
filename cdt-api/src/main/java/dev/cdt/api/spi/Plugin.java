package dev.cdt.api.spi;

import dev.cdt.api.InputException;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;

/**
 * What teachers, students, estimators and regressors have in common. A plugin is found by {@link ServiceLoader}, needs
 * a public constructor without arguments, and must be stateless: one instance serves many fits, on many threads.
 * What must last from one fit to the next, and then be released, goes in {@link Context#resources()}.
 *
 * <p>The same data, options and seed must give the same numbers at any thread count. Throw {@link InputException} for
 * what the user can mend; anything else is reported as a fault of the plugin.
 */
public interface Plugin {
    /** The name users type: lower-case letters, digits and hyphens, starting with a letter. Unique across all kinds. */
    String id();

    /** One line for {@code cdt plugins}. */
    default String description() {
        return "";
    }

    /** The options it reads from its {@link Context}. Users set them as {@code id.name=value}. */
    default List<Option<?>> options() {
        return List.of();
    }

    /** What it handles itself. The engine makes up for the rest, or refuses: see each {@link Capability}. */
    default Set<Capability> capabilities() {
        return Set.of();
    }

    /** Why it cannot run on this machine and what to install, or empty if it can. Asked only before it is used. */
    default Optional<String> whyUnavailable() {
        return Optional.empty();
    }
}
