package dev.cdt.sim;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Copies;
import dev.cdt.sim.design.Design;
import dev.cdt.sim.method.Method;
import dev.cdt.sim.notation.Names;
import dev.cdt.sim.preset.Preset;
import dev.cdt.sim.preset.Presets;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A simulation study: every method on every design, for so many replicates. Immutable.
 *
 * <p>A design is written as {@code and:pve=0.6:n=1000}, and a method as {@code grf:recipe=paper} or {@code causal-tree}.
 * A replicate's data depend only on the seed, the design and the replicate's number, so all methods see the same data,
 * and a row is the same in any plan that holds it. Bad input gets an {@link InputException}. The serialised form suits
 * only the same release, and leaves out the rows of {@link #withData}.
 */
public final class Plan implements Serializable {
    private static final long serialVersionUID = 1;
    private static final String SCRIPT = "script";
    private static final int MOST_REPLICATES = 100_000;

    private final Preset study;
    private final List<String> designs;
    private final List<String> methods;
    private final int replicates;
    private final long seed;
    private final Map<String, String> options;
    private final transient @Nullable Table file;

    private Plan(
            Preset study,
            List<String> designs,
            List<String> methods,
            int replicates,
            long seed,
            Map<String, String> options,
            @Nullable Table file) {
        this.study = study;
        this.designs = designs;
        this.methods = methods;
        this.replicates = replicates;
        this.seed = seed;
        this.options = options;
        this.file = file;
    }

    /** The names that {@link #preset} knows. */
    public static List<String> presets() {
        return Presets.all().stream().map(Preset::name).toList();
    }

    /** A named study, with seed 1 and its own number of replicates. */
    public static Plan preset(String name) {
        Preset preset = Presets.named(name);
        return empty(preset).withDesigns(preset.designs()).withMethods(preset.methods());
    }

    /** A study of your own, with seed 1 and 100 replicates. */
    public static Plan of(List<String> designs, List<String> methods) {
        if (designs.isEmpty() || methods.isEmpty()) {
            throw new InputException(
                    "A study needs a design and a method. Name a preset, or give --design and --method.");
        }
        List<String> metrics = Stream.concat(
                        Presets.ACCURACY.stream(),
                        Stream.of("any_split", "detected", "top_is_moderator", "coverage", "agreement", "selected_*"))
                .toList();
        return empty(new Preset("custom", "A study of your own", 100, List.of(), List.of(), metrics))
                .withDesigns(designs)
                .withMethods(methods);
    }

    /** This plan with these designs as well. */
    public Plan withDesigns(List<String> more) {
        List<String> names =
                more.stream().map(text -> Design.parse(text).name()).toList();
        return new Plan(
                study.with(union(study.designs(), names), study.methods()),
                union(designs, names),
                methods,
                replicates,
                seed,
                options,
                file);
    }

    /** This plan with these methods as well. Their plugins are looked up when the results are opened. */
    public Plan withMethods(List<String> more) {
        List<String> names = more.stream().map(this::methodName).toList();
        return new Plan(
                study.with(study.designs(), union(study.methods(), names)),
                designs,
                union(methods, names),
                replicates,
                seed,
                options,
                file);
    }

    /**
     * This plan, running only the designs that match some pattern, or all if there is none. A pattern is a name in which
     * a star stands for any text. A narrowed plan may share a folder with the whole one.
     */
    public Plan onlyDesigns(List<String> patterns) {
        return new Plan(
                study,
                Names.matching("design in this study like", designs, patterns),
                methods,
                replicates,
                seed,
                options,
                file);
    }

    /** As {@link #onlyDesigns}, for methods. */
    public Plan onlyMethods(List<String> patterns) {
        return new Plan(
                study,
                designs,
                Names.matching("method in this study like", methods, patterns),
                replicates,
                seed,
                options,
                file);
    }

    /** This plan with replicates 1 to {@code count}. With 0 it runs nothing, and a folder is only summarised. */
    public Plan withReplicates(int count) {
        if (count < 0 || count > MOST_REPLICATES) {
            throw new InputException("--replicates is " + count + ". Give a number from 0 to " + MOST_REPLICATES + ".");
        }
        return new Plan(study, designs, methods, count, seed, options, file);
    }

    public Plan withSeed(long value) {
        return new Plan(study, designs, methods, replicates, value, options, file);
    }

    /** This plan with an option such as {@code bcf.chains} set for every method that does not set it itself. */
    public Plan withOption(String option, String value) {
        Map<String, String> more = new HashMap<>(options);
        more.put(option, value);
        return new Plan(study, designs, methods, replicates, seed, Map.copyOf(more), file);
    }

    /**
     * This plan with teachers written in Python or R, which are trusted code. The method "script" is added unless some
     * method has that teacher. With several files it becomes the methods script_1, script_2 and so on.
     */
    public Plan withScripts(List<Path> files) {
        Map<String, String> more = new HashMap<>(options);
        more.putAll(Copies.options(SCRIPT, "file", files));
        boolean named = study.methods().stream()
                .flatMap(method -> Method.parse(method).teachers().stream())
                .anyMatch(id -> Copies.original(id).equals(SCRIPT));
        UnaryOperator<List<String>> each =
                given -> union(given, named ? List.of() : List.of(methodName(SCRIPT))).stream()
                        .flatMap(method -> Method.parse(method).teachers().equals(List.of(SCRIPT))
                                ? Copies.of(SCRIPT, more.keySet()).stream()
                                        .map(id -> id + method.substring(SCRIPT.length()))
                                : Stream.of(method))
                        .distinct()
                        .toList();
        return new Plan(
                study.with(study.designs(), each.apply(study.methods())),
                designs,
                each.apply(methods),
                replicates,
                seed,
                Map.copyOf(more),
                file);
    }

    /**
     * This plan with the rows from which designs such as {@code file:baseline=age/50:effect=[sex=F]} draw their
     * covariates. Every column is a covariate. Such a plan's tasks run only in this process.
     */
    public Plan withData(Table covariates) {
        if (covariates.rowCount() == 0 || covariates.columns().isEmpty()) {
            throw new InputException("The data are empty. Give --data a file with a row for each patient.");
        }
        return new Plan(study, designs, methods, replicates, seed, options, covariates);
    }

    /** The rows given to {@link #withData}. */
    public Optional<Table> data() {
        return Optional.ofNullable(file);
    }

    /** One line on what the study asks. */
    public String description() {
        return study.description();
    }

    /** The designs to run, as the results spell them. */
    public List<String> designs() {
        return designs;
    }

    /** The methods to run, as the results spell them. */
    public List<String> methods() {
        return methods;
    }

    public int replicates() {
        return replicates;
    }

    /** Every task, one replicate after another, so that a run that stops early is balanced. */
    public List<Task> tasks() {
        List<Task> tasks = new ArrayList<>();
        for (int replicate = 1; replicate <= replicates; replicate++) {
            for (String design : designs) {
                for (String method : methods) {
                    tasks.add(new Task(design, method, replicate, seed, options, file));
                }
            }
        }
        return List.copyOf(tasks);
    }

    /** The study before any narrowing. */
    Preset whole() {
        return study;
    }

    long seed() {
        return seed;
    }

    Map<String, String> options() {
        return options;
    }

    private static Plan empty(Preset preset) {
        return new Plan(
                preset.with(List.of(), List.of()), List.of(), List.of(), preset.replicates(), 1, Map.of(), null);
    }

    private String methodName(String text) {
        Method method = Method.parse(text);
        return (study.recipe().isEmpty() ? method : method.under(study.recipe())).name();
    }

    private static List<String> union(List<String> first, List<String> second) {
        return Stream.concat(first.stream(), second.stream()).distinct().toList();
    }
}
