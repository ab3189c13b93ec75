package dev.cdt.engine;

import dev.cdt.api.wording.Copies;
import dev.cdt.engine.run.Choices;
import dev.cdt.engine.run.Defaults;
import dev.cdt.engine.run.Plan;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Scale;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.NewRows;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The settings while a builder collects them. No value is ever changed in place, so a clone is a full copy. */
final class Draft implements Cloneable {
    String outcome = "outcome";
    String treatment = "treatment";

    @Nullable
    String treated;

    @Nullable
    String control;

    List<String> covariates = List.of();
    List<String> excluded = List.of();
    List<String> categorical = List.of();

    @Nullable
    String cluster;

    List<String> strata = List.of();

    @Nullable
    String weight;

    @Nullable
    String count;

    @Nullable
    String event;

    @Nullable
    String eventValue;

    Map<String, String> propensities = Map.of();

    @Nullable
    String holdoutColumn;

    String recipe = Defaults.RECIPE;

    @Nullable
    List<String> teachers;

    String student = Defaults.STUDENT;

    @Nullable
    String estimator;

    boolean observational;
    String target = "all";

    @Nullable
    String scale;

    @Nullable
    String instrument;

    @Nullable
    Double horizon;

    @Nullable
    String estimand;

    @Nullable
    Double propensity;

    double holdout = Defaults.HOLDOUT;
    int bootstraps = 100;
    boolean highIsBest = true;
    long seed = 1;
    List<String> arms = List.of();
    boolean policy;

    @Nullable
    Double budget;

    @Nullable
    Double value;

    List<Plan.Factor> factors = List.of();

    Plan.@Nullable Earlier earlier;

    boolean searches = true;
    boolean directed;
    List<String> otherOutcomes = List.of();
    List<String> accepted = List.of();
    Map<String, Choices.Cost> costs = Map.of();
    Map<String, String> options = Map.of();
    Map<String, String> source = Map.of();
    List<String> inputWarnings = List.of();

    @Nullable
    NewRows newRows;

    Settings settings() {
        Roles roles = new Roles(
                outcome,
                instrument == null ? treatment : instrument,
                instrument == null ? null : treatment,
                treated,
                control,
                covariates,
                excluded,
                categorical,
                cluster,
                strata,
                weight,
                count,
                event,
                eventValue,
                propensities,
                holdoutColumn);
        return new Settings(
                roles,
                recipe,
                teachers == null
                        ? null
                        : teachers.stream()
                                .flatMap(id -> Copies.of(id, options.keySet()).stream())
                                .toList(),
                student,
                estimator,
                observational,
                Target.named(target),
                scale == null ? Scale.DIFFERENCE : Scale.named(scale),
                horizon,
                estimand,
                propensity,
                holdout,
                bootstraps,
                highIsBest,
                new Choices(arms, policy, new TreeMap<>(costs), budget, value),
                new Plan(factors, earlier, searches, otherOutcomes, directed, true),
                accepted,
                newRows != null,
                seed,
                new TreeMap<>(options),
                new TreeMap<>(source),
                List.copyOf(inputWarnings));
    }

    /** A sorted copy, with one more entry. */
    static <V> Map<String, V> with(Map<String, V> map, String key, V value) {
        Map<String, V> copy = new TreeMap<>(map);
        copy.put(key, value);
        return copy;
    }

    @Override
    public Draft clone() {
        try {
            return (Draft) super.clone();
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }
}
