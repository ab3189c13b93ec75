package dev.cdt.engine.run;

import dev.cdt.api.spi.Option;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The engine's own options. Users set them as they do a plugin's, with a group's name in place of an id. A new group would take its
 * name from any plugin that has it, so new options join these groups.
 */
public final class EngineOptions {
    /** An option with the group that it belongs to. */
    public record Key<T>(String group, Option<T> option) {}

    public static final Key<Integer> CROSSFIT_FOLDS = new Key<>(
            "crossfit", Option.integer("folds", 2, 2, 100, "Folds for a teacher without predictions of its own"));
    public static final Key<Integer> CROSSFIT_REPEATS = new Key<>(
            "crossfit", Option.integer("repeats", 1, 1, 1000, "Times to repeat cross-fitting, for an average"));
    public static final Key<Boolean> CROSSFIT_ALWAYS = new Key<>(
            "crossfit", Option.flag("always", false, "Cross-fit even a teacher that has predictions of its own"));
    public static final Key<Integer> NUISANCE_FOLDS = new Key<>(
            "nuisance",
            Option.integer(
                    "folds",
                    0,
                    0,
                    100,
                    "Folds for the outcome and propensity models; 0 for 10, or fewer in large data"));
    public static final Key<String> NUISANCE_REGRESSOR = new Key<>(
            "nuisance",
            Option.text(
                    "regressor", "", "Regressor for what those models' lassos leave; empty for the built-in trees"));
    public static final Key<Double> CLIP = new Key<>(
            "nuisance",
            Option.number(
                    "clip",
                    0.01,
                    1e-6,
                    0.25,
                    "Estimated propensities stay this far from 0 and 1, or a tenth of an arm's share if that is less"));
    public static final Key<Integer> CENSORING_FOLDS = new Key<>(
            "nuisance",
            Option.integer("censoringFolds", 5, 2, 100, "With --event, folds for the models of events and censoring"));
    public static final Key<Double> CENSORING_CLIP = new Key<>(
            "nuisance",
            Option.number("censoringClip", 0.05, 1e-6, 0.5, "With --event, the least chance of still being followed"));
    public static final Key<Double> AUTO_SECONDS = new Key<>(
            "selection",
            Option.number(
                    "maxSeconds",
                    300,
                    0,
                    Double.POSITIVE_INFINITY,
                    "--teacher auto and stack leave out a teacher expected to need more core-seconds"));
    public static final Key<Integer> STABILITY_ROWS = new Key<>(
            "stability",
            Option.integer(
                    "rows",
                    50_000,
                    100,
                    Integer.MAX_VALUE,
                    "With more training rows than this, stability uses a random sample of them"));
    public static final Key<Double> LEVEL = new Key<>(
            "validation",
            Option.number(
                    "level",
                    0.05,
                    1e-9,
                    0.5,
                    "Most chance of reporting subgroups when the effect is the same for all"));
    public static final Key<Double> TEST_SECONDS = new Key<>(
            "validation",
            Option.number(
                    "maxSeconds",
                    30,
                    0,
                    Double.POSITIVE_INFINITY,
                    "The evidence test leaves out a teacher expected to need more core-seconds in it"));

    public static final Key<Integer> MAX_SUBGROUPS =
            new Key<>("validation", Option.integer("maxSubgroups", 16, 2, 1024, "Most subgroups to report"));
    public static final Key<Integer> MIN_ROWS = new Key<>(
            "validation", Option.integer("minRows", 15, 5, Integer.MAX_VALUE, "Fewest training rows in a subgroup"));
    public static final Key<Boolean> RECUT = new Key<>(
            "validation",
            Option.flag(
                    "recut",
                    true,
                    "With --policy, move and add cuts to where the best action changes or the budget ends"));

    public static final Map<String, List<Option<?>>> GROUPS = group(List.of(
            CROSSFIT_FOLDS,
            CROSSFIT_REPEATS,
            CROSSFIT_ALWAYS,
            NUISANCE_FOLDS,
            NUISANCE_REGRESSOR,
            CLIP,
            CENSORING_FOLDS,
            CENSORING_CLIP,
            AUTO_SECONDS,
            STABILITY_ROWS,
            LEVEL,
            TEST_SECONDS,
            MAX_SUBGROUPS,
            MIN_ROWS,
            RECUT));

    private EngineOptions() {}

    private static Map<String, List<Option<?>>> group(List<Key<?>> keys) {
        Map<String, List<Option<?>>> groups = new TreeMap<>();
        for (Key<?> key : keys) {
            List<Option<?>> options = new ArrayList<>(groups.getOrDefault(key.group(), List.of()));
            options.add(key.option());
            groups.put(key.group(), List.copyOf(options));
        }
        return Collections.unmodifiableMap(groups);
    }
}
