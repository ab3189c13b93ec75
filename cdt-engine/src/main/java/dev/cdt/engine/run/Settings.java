package dev.cdt.engine.run;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.wording.Copies;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.stage.Recipe;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything the user chose that can change a result. */
public record Settings(
        Roles roles,
        String recipe,
        @Nullable List<String> teachers,
        String student,
        @Nullable String estimator,
        boolean observational,
        Target target,
        Scale scale,
        @Nullable Double horizon,
        @Nullable String estimand,
        @Nullable Double propensity,
        double holdout,
        int bootstraps,
        boolean highIsBest,
        Choices choices,
        Plan plan,
        List<String> accepted,
        boolean predicts,
        long seed,
        Map<String, String> options,
        Map<String, String> source,
        List<String> inputWarnings)
        implements Serializable {

    public boolean choosesTeachers() {
        return List.of("auto").equals(teachers);
    }

    /** The user's teachers, or else the recipe's. */
    public List<String> teachers(Recipe preset) {
        return teachers != null ? teachers : List.of(preset.teacher());
    }

    public boolean propensitiesVary() {
        return observational || !roles.propensities().isEmpty();
    }

    /** The user's estimator, or else the recipe's. */
    public String estimator(Recipe preset) {
        return estimator != null ? estimator : defaultEstimator(preset);
    }

    /** --best says which outcome is better, and a longer time goes with a lower hazard. */
    public boolean highEffectIsBest() {
        return highIsBest != (scale == Scale.HAZARD);
    }

    /** Whether an effect is the difference between the arms' means. */
    public boolean isPlainDifference() {
        return scale == Scale.DIFFERENCE && roles.taken() == null;
    }

    /** A recipe's own estimator is one of differences in means. */
    String defaultEstimator(Recipe preset) {
        return isPlainDifference() ? preset.estimator(propensitiesVary()) : Defaults.ESTIMATOR;
    }

    /** The same analysis with no search, of this outcome or one of the others, up to a horizon if that is a time. */
    public Settings given(String outcome, @Nullable Double until) {
        boolean same = outcome.equals(roles.outcome());
        List<String> others = plan.otherOutcomes().stream()
                .map(name -> name.equals(outcome) ? roles.outcome() : name)
                .toList();
        return new Settings(
                roles.withOutcome(outcome),
                recipe,
                teachers,
                student,
                estimator,
                observational,
                target,
                scale,
                until,
                estimand,
                propensity,
                holdout,
                bootstraps,
                highIsBest,
                choices,
                new Plan(plan.factors(), plan.earlier(), false, others, same && plan.directed(), same),
                accepted,
                false,
                seed,
                options,
                source,
                List.of());
    }

    /** The seed of a named step. */
    public Seed seed(String step) {
        return Seed.of(seed).split(step);
    }

    /** The options that were set for one plugin or group, without its prefix. A copy starts from its original's. */
    public Map<String, String> optionsOf(String owner) {
        String original = Copies.original(owner);
        Map<String, String> own = original.equals(owner) ? new TreeMap<>() : optionsOf(original);
        options.forEach((key, value) -> {
            if (key.startsWith(owner + ".")) {
                own.put(key.substring(owner.length() + 1), value);
            }
        });
        return own;
    }

    /** The columns that plugins' options name. */
    public List<String> auxiliaryColumns(Plugins plugins) {
        List<String> columns = new ArrayList<>();
        for (String id : Stream.concat(
                        plugins.ids(Plugin.class).stream(),
                        Stream.ofNullable(teachers).flatMap(List::stream))
                .toList()) {
            optionsOf(id).forEach((name, value) -> {
                if (plugins.get(Plugin.class, id).options().stream()
                        .anyMatch(
                                option -> option.namesColumn() && option.name().equals(name))) {
                    columns.add(value.strip());
                }
            });
        }
        return columns.stream().distinct().toList();
    }

    /** Each column that has a role other than covariate, and that role. */
    public Map<String, String> roleColumns(Plugins plugins) {
        Map<String, String> taken = new LinkedHashMap<>();
        assign(taken, roles.outcome(), "the outcome");
        plan.otherOutcomes().forEach(column -> assign(taken, column, "the outcome"));
        assign(taken, roles.event(), "the event");
        assign(taken, roles.treatment(), roles.taken() == null ? "the treatment" : "the instrument");
        assign(taken, roles.taken(), "the treatment");
        assign(taken, roles.cluster(), "the cluster");
        roles.strata().forEach(column -> assign(taken, column, "the stratum"));
        assign(taken, roles.weight(), "the weight");
        assign(taken, roles.count(), "the count");
        roles.propensities().values().stream().distinct().forEach(column -> assign(taken, column, "the propensity"));
        assign(taken, roles.holdout(), "the holdout marker");
        choices.costColumns().forEach(column -> assign(taken, column, "the cost"));
        auxiliaryColumns(plugins).forEach(column -> assign(taken, column, "a plugin's input"));
        return taken;
    }

    private static void assign(Map<String, String> taken, @Nullable String column, String role) {
        String earlier = column == null ? null : taken.put(column, role);
        if (earlier != null) {
            throw new InputException("Column \"" + column + "\" is given as both " + earlier + " and " + role
                    + ". Name a different column for one of them.");
        }
    }
}
