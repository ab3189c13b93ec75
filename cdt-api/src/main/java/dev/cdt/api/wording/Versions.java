package dev.cdt.api.wording;

import java.util.Optional;

/** Reads the version that a class was released in, from its module or its jar. */
public final class Versions {
    private Versions() {}

    public static String of(Class<?> type) {
        return Optional.ofNullable(type.getModule().getDescriptor())
                .flatMap(descriptor -> descriptor.rawVersion())
                .or(() -> Optional.ofNullable(type.getPackage().getImplementationVersion()))
                .orElse("unknown");
    }
}
