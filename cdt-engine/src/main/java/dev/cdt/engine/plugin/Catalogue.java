package dev.cdt.engine.plugin;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.Words;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Collects plugins, and keeps out those whose declarations would confuse an analysis. */
record Catalogue(Map<String, Provider> byId, List<Problem> problems) {
    /** What --teacher and --set take besides ids. The engine's options have these groups. */
    static final Set<String> RESERVED = Set.of("auto", "crossfit", "nuisance", "selection", "stability", "validation");

    static final List<Class<? extends Plugin>> KINDS =
            List.of(Teacher.class, Student.class, Estimator.class, Regressor.class);
    private static final Pattern ID = Pattern.compile("[a-z][a-z0-9-]*");

    public Catalogue {
        byId = new TreeMap<>(byId);
        problems = new ArrayList<>(problems);
    }

    /** Adds a plugin, or throws an {@link InputException} that says why not. */
    public void add(Provider provider) {
        Plugin plugin = provider.plugin();
        String type = plugin.getClass().getName();
        String id = plugin.id();
        if (id == null || !ID.matcher(id).matches()) {
            throw new InputException(type + " has the id " + (id == null ? "null" : Words.quoted(id))
                    + ". Give it one of lower-case letters, digits and hyphens, starting with a letter.");
        }
        if (RESERVED.contains(id)) {
            throw new InputException(
                    type + " has the id " + Words.quoted(id) + ", which the engine reserves. Give it another.");
        }
        if (KINDS.stream().noneMatch(kind -> kind.isInstance(plugin))) {
            throw new InputException(type + " is no Teacher, Student, Estimator or Regressor. Make it one of them.");
        }
        checkDeclarations(plugin, type);
        Provider owner = byId.putIfAbsent(id, provider);
        if (owner != null) {
            throw new InputException(type + " has the id " + Words.quoted(id) + ", which is taken by " + owner.origin()
                    + ". That one stays in use. Rename or remove one of them.");
        }
    }

    void report(Problem problem) {
        if (!problems.contains(problem)) {
            problems.add(problem);
        }
    }

    private static void checkDeclarations(Plugin plugin, String type) {
        List<Option<?>> options = plugin.options();
        if (options == null || plugin.capabilities() == null || plugin.description() == null) {
            throw new InputException(
                    type + " gives null for its description, options or capabilities. Return an empty value.");
        }
        Set<String> names = new HashSet<>();
        for (Option<?> option : options) {
            if (!names.add(option.name())) {
                throw new InputException(
                        type + " has two options named " + Words.quoted(option.name()) + ". Rename one of them.");
            }
        }
    }
}
