package dev.cdt.engine.run;

import dev.cdt.api.InputException;
import dev.cdt.api.spi.Estimator;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Student;
import dev.cdt.api.spi.Teacher;
import dev.cdt.api.wording.Copies;
import dev.cdt.api.wording.Elsewhere;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.stage.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Refuses settings that no data could make right. */
public final class SettingsCheck {
    private SettingsCheck() {}

    public static void check(Settings settings, Plugins plugins, Recipe recipe) {
        require(
                settings.holdout() > 0 && settings.holdout() < 1,
                "--holdout is " + settings.holdout() + ". Give a share between 0 and 1, such as 0.3.");
        Double propensity = settings.propensity();
        require(
                propensity == null || (propensity > 0 && propensity < 1),
                "--propensity is " + propensity + ". Give a probability between 0 and 1, or a column's name.");

        require(
                settings.bootstraps() >= 0 && settings.bootstraps() <= 1_000_000,
                "--bootstraps is " + settings.bootstraps() + ". Give 0 to skip stability, or up to 1000000.");
        require(
                settings.roles().covariates().isEmpty()
                        || settings.roles().excluded().isEmpty(),
                "--covariates and --exclude cannot be combined. List the columns to use, or those to leave out.");

        require(
                settings.target() == Target.ALL || settings.observational(),
                "--target " + settings.target()
                        + " needs --observational: in a trial the treated are like everyone else. Add that, or drop --target.");

        checkTimes(settings);
        Combinations.of(settings, recipe).require();
        settings.choices().check(settings.roles());
        recipe.check(settings.teachers(recipe), settings.student());

        checkTeachers(settings, settings.teachers(recipe), plugins);
        plugins.get(Student.class, settings.student());
        plugins.get(Estimator.class, settings.estimator(recipe));
        settings.options().forEach((key, value) -> checkOption(key, value, plugins));
        String regressor =
                settings.optionsOf(EngineOptions.NUISANCE_REGRESSOR.group()).getOrDefault("regressor", "");
        if (!regressor.isBlank()) {
            plugins.get(Regressor.class, regressor.strip());
        }
        settings.roleColumns(plugins);
    }

    /** Once it is known whether subgroups are looked for. */
    public static void checkUse(Settings settings) {
        Plan plan = settings.plan();
        if (plan.searches()) {
            require(plan.earlier() == null, "--rules tests a stored result without a search. Use estimate, not fit.");
            require(plan.otherOutcomes().isEmpty(), "A search takes one outcome. Use estimate, or fit one at a time.");
        } else {
            require(!settings.predicts(), "Predictions take a teacher. Use fit, or drop --predict.");
            require(
                    !plan.isEmpty(),
                    "There are no subgroups to estimate. Name some with --by, --rule, --plan or --rules.");
            require(
                    !settings.choices().policy()
                            || (plan.earlier() != null
                                    && plan.earlier().result().policy().isPresent()),
                    "Choosing a policy takes a search. Use fit, or drop --policy.");
        }
    }

    private static void checkTimes(Settings settings) {
        if (settings.roles().event() == null) {
            String remedy =
                    " is for times to an event. Name the column that tells events from censoring with --event, or drop it.";
            require(settings.horizon() == null, "--horizon" + remedy);
            require(settings.scale() != Scale.HAZARD, "--scale hazard" + remedy);
            require(settings.estimand() == null, "--estimand" + remedy);
            require(settings.roles().eventValue() == null, "--event-value" + remedy);
        }
        require(
                settings.scale() != Scale.ODDS || settings.roles().event() == null,
                "--scale odds needs an outcome that is yes or no. For times to an event, use --scale hazard.");
        Double horizon = settings.horizon();
        require(
                horizon == null || (horizon > 0 && Double.isFinite(horizon)),
                "--horizon is " + horizon + ". Give a time above 0, in the outcome's unit.");
        List<String> estimands = List.of("rmst", "survival");
        if (settings.estimand() != null && !estimands.contains(settings.estimand())) {
            throw InputException.unknown("estimand", settings.estimand(), estimands);
        }
    }

    private static void checkTeachers(Settings settings, List<String> teachers, Plugins plugins) {
        require(!teachers.isEmpty(), "No teacher is named. Give --teacher an id, or auto.");
        require(Set.copyOf(teachers).size() == teachers.size(), "--teacher names a teacher twice. Name each once.");
        if (!settings.choosesTeachers()) {
            require(
                    !teachers.contains("auto"),
                    "--teacher auto cannot be combined with ids. List every teacher instead.");
            teachers.forEach(
                    name -> Candidate.named(name, plugins).teachers().forEach(id -> plugins.get(Teacher.class, id)));
        }
        require(
                settings.bootstraps() > 0 || (teachers.size() == 1 && !settings.choosesTeachers()),
                "Teachers are chosen by stability, which --bootstraps 0 skips. Name one teacher, or allow bootstraps.");
    }

    private static void checkOption(String key, String value, Plugins plugins) {
        int dot = key.indexOf('.');
        require(
                dot > 0,
                "Option \"" + key + "\" does not say whose it is. Write it as ID.NAME, such as crossfit.folds.");
        String owner = key.substring(0, dot);
        List<Option<?>> options = EngineOptions.GROUPS.get(owner);
        if (options == null) {
            List<String> owners = new ArrayList<>(plugins.ids(Plugin.class));
            if (!owners.contains(Copies.original(owner))
                    && Elsewhere.remedy(owner).isEmpty()) {
                owners.addAll(EngineOptions.GROUPS.keySet());
                throw InputException.unknown("plugin or option group", owner, owners);
            }
            options = plugins.get(Plugin.class, owner).options();
        }
        List<String> known =
                options.stream().map(option -> owner + "." + option.name()).toList();
        if (!known.contains(key)) {
            throw InputException.unknown("option", key, known);
        }
        Option<?> option = options.get(known.indexOf(key));
        try {
            option.parse(value);
        } catch (InputException e) {
            throw new InputException("Option " + key + " is \"" + value + "\". Give " + option.range() + ".", e);
        }
    }

    private static void require(boolean sound, String message) {
        if (!sound) {
            throw new InputException(message);
        }
    }
}
