package dev.cdt.sim.method;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Sample;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.engine.Cdt;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.sim.baseline.Baseline;
import dev.cdt.sim.notation.Spec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A way to find subgroups: a teacher or a stack, candidates joined by "+", or a baseline, with settings. */
public final class Method {
    private static final String PAPER = "paper";

    /** What the engine takes for a teacher, though it is no plugin. */
    private static final Set<String> COMBINED = Set.of("auto", "stack", "quick-stack");

    private static final Option<String> RECIPE = Option.text("recipe", "validated", "The recipe");
    private static final Option<String> STUDENT = Option.text("student", "cart", "The student");
    private static final Option<String> ESTIMATOR =
            Option.text("estimator", "", "The estimator; empty for the recipe's");
    private static final Option<Double> HOLDOUT = Option.number("holdout", 0.3, 0.001, 0.999, "The share held out");
    private static final Option<Integer> BOOTSTRAPS =
            Option.integer("bootstraps", 100, 0, 1_000_000, "Pairs of resamples");
    private static final Option<Boolean> MERGE = Option.flag("merge", true, "Merge subgroups that lack held-out rows");
    private static final Option<Integer> SEED = Option.integer("seed", 1, 1, 1_000_000, "Which seed the analysis gets");

    private final Spec spec;

    private Method(Spec spec) {
        this.spec = spec;
    }

    public static Method parse(String text) {
        Spec given = Spec.parse(text);
        return new Method(new Spec(given.head(), new TreeMap<>(given.settings())));
    }

    /** Its settings are in alphabetical order. */
    public String name() {
        return spec.toString();
    }

    /** Its own seed for a replicate's analysis, given the usual one. */
    public Seed seed(Seed usual) {
        return spec.get(SEED) == 1 ? usual : usual.split(spec.get(SEED));
    }

    /** What is left to run once {@link #seed} has been taken. */
    public Method unseeded() {
        spec.get(SEED);
        return new Method(spec.without(SEED.name()));
    }

    /** Under this recipe, unless it names its own or is a baseline, which has none. */
    public Method under(String recipe) {
        Map<String, String> settings = new TreeMap<>(spec.settings());
        if (!Baseline.IDS.contains(spec.head())) {
            settings.putIfAbsent(RECIPE.name(), recipe);
        }
        return new Method(new Spec(spec.head(), settings));
    }

    /** Whether it picks one of several teachers. */
    public boolean selects() {
        return spec.head().contains("+") || spec.head().equals("auto");
    }

    /** Refuses now what would fail on any data. */
    public void check(Cdt.Builder analysis, Plugins plugins) {
        try {
            Optional<Baseline> baseline = baseline(plugins);
            configure(analysis, plugins, baseline, HOLDOUT.defaultValue()).build();
            List<Plugin> needed = new ArrayList<>(baseline.stream().toList());
            if (baseline.isEmpty()) {
                teachers().stream()
                        .filter(id -> !COMBINED.contains(id))
                        .forEach(id -> needed.add(plugins.get(Teacher.class, id)));
            }
            for (Plugin plugin : needed) {
                plugin.whyUnavailable().ifPresent(reason -> {
                    throw new InputException(reason);
                });
            }
        } catch (InputException e) {
            throw new InputException(
                    "Method \"" + name() + "\" cannot run. " + e.getMessage()
                            + " To run the others, narrow with --only-methods.",
                    e);
        }
    }

    /** Fits with the default share held out. */
    public Fit fit(Cdt.Builder analysis, Plugins plugins, Table table) {
        return fit(analysis, plugins, table, HOLDOUT.defaultValue());
    }

    /**
     * Fits on one thread.
     *
     * @param analysis the columns' roles and the seed; it is used up
     * @param holdout the share to hold out, unless the method sets its own
     */
    public Fit fit(Cdt.Builder analysis, Plugins plugins, Table table, double holdout) {
        Optional<Baseline> baseline = baseline(plugins);
        Fit fit = Fit.of(configure(analysis, plugins, baseline, holdout).build().fit(table));
        List<Double> own = baseline.map(Baseline::stability).orElse(List.of());
        return new Fit(
                fit.result(),
                baseline.flatMap(Baseline::linearEffects),
                spec.get(MERGE) ? Optional.empty() : Optional.of(regrow(fit, plugins, table)),
                own.isEmpty() ? fit.stability() : Map.of(spec.head(), own));
    }

    private Optional<Baseline> baseline(Plugins plugins) {
        return Optional.of(spec.head()).filter(Baseline.IDS::contains).map(id -> Baseline.named(id, plugins));
    }

    public Map<String, String> settings() {
        return spec.settings();
    }

    public List<String> teachers() {
        return List.of(spec.head().split("\\+", -1));
    }

    private Cdt.Builder configure(Cdt.Builder analysis, Plugins plugins, Optional<Baseline> baseline, double holdout) {
        double share = spec.settings().containsKey(HOLDOUT.name()) ? spec.get(HOLDOUT) : holdout;
        analysis.threads(1).bootstraps(selects() ? BOOTSTRAPS.defaultValue() : 0);
        if (!spec.get(RECIPE).equals("whole") || spec.settings().containsKey(HOLDOUT.name())) {
            analysis.holdout(share);
        }
        analysis.teacher(teachers().toArray(String[]::new)).student(spec.get(STUDENT));
        List<Option<?>> general = List.of(RECIPE, STUDENT, ESTIMATOR, HOLDOUT, BOOTSTRAPS, MERGE);
        List<Option<?>> own = List.of();
        if (baseline.isPresent()) {
            Baseline rival = baseline.get();
            Plugins extended = plugins.with(rival);
            analysis.recipe(PAPER).plugins(rival.student().map(extended::with).orElse(extended));
            rival.student().map(Student::id).ifPresent(analysis::student);
            rival.estimator().ifPresent(analysis::estimator);
            general = rival.student().isPresent()
                    ? List.of(ESTIMATOR, HOLDOUT)
                    : List.of(STUDENT, ESTIMATOR, HOLDOUT, BOOTSTRAPS);
            own = rival.options();
        } else {
            analysis.recipe(spec.get(RECIPE)).plugins(plugins);
        }
        apply(analysis, namesOf(general), namesOf(own), share);
        return analysis;
    }

    private void apply(Cdt.Builder analysis, List<String> general, List<String> own, double share) {
        if (own.contains(HOLDOUT.name())) {
            analysis.set(spec.head() + "." + HOLDOUT.name(), Double.toString(share));
        }
        spec.settings().forEach((name, value) -> {
            if (name.contains(".") || own.contains(name)) {
                analysis.set(name.contains(".") ? name : spec.head() + "." + name, value);
            } else if (!general.contains(name)) {
                throw InputException.unknown(
                        "setting",
                        name,
                        Stream.of(own, general, List.of("ID.NAME"))
                                .flatMap(List::stream)
                                .distinct()
                                .toList());
            } else if (name.equals(BOOTSTRAPS.name())) {
                analysis.bootstraps(spec.get(BOOTSTRAPS));
            } else if (name.equals(ESTIMATOR.name())) {
                analysis.estimator(value);
            }
        });
        boolean plain = spec.get(RECIPE).equals(PAPER)
                && Set.of(RECIPE.name(), MERGE.name(), HOLDOUT.name())
                        .containsAll(spec.settings().keySet().stream()
                                .filter(name -> !name.contains("."))
                                .toList());
        if (!spec.get(MERGE) && !plain) {
            throw new InputException("merge=false needs recipe=paper, with that recipe's student and estimator.");
        }
    }

    /** The engine reports only the merged tree, so the student is fitted again to the same predictions. */
    private static List<Rule> regrow(Fit fit, Plugins plugins, Table table) {
        Student student = plugins.get(Student.class, fit.result().student());
        Map<String, String> inForce = fit.result().provenance().options();
        Map<String, String> options = new HashMap<>();
        namesOf(student.options()).forEach(name -> options.put(name, inForce.get(student.id() + "." + name)));
        Table covariates = Table.of(fit.result().features().stream()
                .map(feature -> table.column(feature.name()))
                .toList());
        Context context = Context.builder()
                .options(options)
                .seed(Seed.of(fit.result().provenance().seed()).split("student"))
                .build();
        return student.fit(Sample.of(covariates.select(fit.rows("train")), fit.teacherEffects()), context)
                .rules();
    }

    private static List<String> namesOf(List<Option<?>> options) {
        return options.stream().map(Option::name).toList();
    }
}
