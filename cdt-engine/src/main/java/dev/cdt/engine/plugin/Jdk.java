package dev.cdt.engine.plugin;

import java.lang.module.ModuleFinder;
import java.util.Set;
import java.util.stream.Collectors;

/** The parts of the JDK that this process has. */
final class Jdk {
    static final Set<String> MODULES = ModuleFinder.ofSystem().findAll().stream()
            .map(module -> module.descriptor().name())
            .collect(Collectors.toUnmodifiableSet());

    static final Set<String> PACKAGES = ModuleLayer.boot().modules().stream()
            .filter(module -> MODULES.contains(module.getName()))
            .flatMap(module -> module.getPackages().stream())
            .collect(Collectors.toUnmodifiableSet());

    private Jdk() {}
}
