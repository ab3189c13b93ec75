package dev.cdt.engine.run;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import java.io.Serializable;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a run has to say about itself. What parallel work reports is kept sorted, so that its order repeats. */
public final class Journal implements Serializable {
    /** The note that lists the stages which a team replaced. */
    public static final String REPLACED = "stages.replaced";

    private static final long serialVersionUID = 1;

    private final Set<String> warnings = new LinkedHashSet<>();
    private final Set<String> caveats = new LinkedHashSet<>();
    private final Set<String> settled = new LinkedHashSet<>();
    private final Set<String> parallelWarnings = new TreeSet<>();
    private final Map<String, Set<String>> notes = new TreeMap<>();
    private final Map<String, String> options = new TreeMap<>();
    private final Map<String, String> versions = new TreeMap<>();

    /** For each message that was of some arms only, those arms. */
    private final Map<String, Set<String>> subjects = new HashMap<>();

    private @Nullable String arm;

    /** Does each arm's work, by its place among the names. Of several arms, each is named in what is said of it. */
    public <T> List<T> eachArm(List<String> names, IntFunction<T> work) {
        return IntStream.range(0, names.size())
                .mapToObj(k -> names.size() == 1 ? work.apply(k) : about(names.get(k), () -> work.apply(k)))
                .toList();
    }

    /** Does one arm's work, and names that arm in whatever is said or refused meanwhile. For the pipeline's own thread. */
    public <T> T about(String name, Supplier<T> work) {
        turnTo(name);
        try {
            return work.get();
        } catch (InputException e) {
            throw new InputException("Arm " + Words.quoted(name) + ": " + e.getMessage(), e);
        } finally {
            turnTo(null);
        }
    }

    /** For the pipeline's own thread. */
    public synchronized void warn(String message) {
        attribute(message);
        warnings.add(message);
    }

    /** A warning that undermines the finding, and so becomes part of it. No subgroup is then called confirmed. */
    public synchronized void caveat(String message) {
        warn(message);
        caveats.add(message);
    }

    public synchronized List<String> caveats() {
        return caveats.stream().map(this::attributed).toList();
    }

    /** Says what the data settled without a flag, and what was therefore done. It is part of the finding. */
    public synchronized void settle(String message) {
        attribute(message);
        settled.add(message);
    }

    public synchronized List<String> settled() {
        return settled.stream().map(this::attributed).toList();
    }

    /** For work that may run beside other work. */
    public synchronized void warnInParallel(String message) {
        attribute(message);
        parallelWarnings.add(message);
    }

    public synchronized void note(String name, String value) {
        notes.computeIfAbsent(name, unused -> new TreeSet<>()).add(value);
    }

    public synchronized void recordOption(String name, String value) {
        options.put(name, value);
    }

    public synchronized void recordVersion(String name, String version) {
        versions.put(name, version);
    }

    /** Takes over what was said in another process, as if by parallel work. */
    public synchronized void addAll(Journal other) {
        parallelWarnings.addAll(other.parallelWarnings);
        other.warnings.stream().filter(message -> !warnings.contains(message)).forEach(parallelWarnings::add);
        other.notes.forEach((name, values) -> values.forEach(value -> note(name, value)));
        options.putAll(other.options);
        versions.putAll(other.versions);
    }

    /** Repeats what another run of the same rows said and this one did not, each message after a few words on that run. */
    public synchronized void quote(Journal other, String subject) {
        Set<String> known = Set.copyOf(warnings());
        List<String> grave = other.caveats();
        for (String message : other.warnings()) {
            if (!known.contains(message)) {
                warnings.add(subject + message);
                if (grave.contains(message)) {
                    caveats.add(subject + message);
                }
            }
        }
        List<String> done = settled();
        other.settled().stream()
                .filter(message -> !done.contains(message))
                .forEach(message -> settled.add(subject + message));
    }

    public synchronized List<String> warnings() {
        return Stream.concat(warnings.stream(), parallelWarnings.stream())
                .distinct()
                .map(this::attributed)
                .toList();
    }

    public synchronized Map<String, String> notes() {
        Map<String, String> joined = new TreeMap<>();
        notes.forEach((name, values) -> joined.put(name, String.join("; ", values)));
        return joined;
    }

    public synchronized Map<String, String> options() {
        return new TreeMap<>(options);
    }

    public synchronized Map<String, String> versions() {
        return new TreeMap<>(versions);
    }

    private synchronized void turnTo(@Nullable String name) {
        arm = name;
    }

    private void attribute(String message) {
        if (arm != null) {
            subjects.computeIfAbsent(message, unused -> new LinkedHashSet<>()).add(Words.quoted(arm));
        }
    }

    private String attributed(String message) {
        Set<String> arms = subjects.get(message);
        return arms == null
                ? message
                : (arms.size() == 1 ? "Arm " : "Arms ") + String.join(", ", arms) + ": " + message;
    }
}
