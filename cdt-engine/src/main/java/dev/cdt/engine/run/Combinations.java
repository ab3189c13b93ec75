package dev.cdt.engine.run;

import com.google.common.collect.Sets;
import dev.cdt.api.InputException;
import dev.cdt.engine.stage.Recipe;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The one table of what runs. Every two choices combine, here and on Spark, unless the table refuses that pair.
 *
 * @param recipe its name, for the messages
 */
public record Combinations(Set<Choice> chosen, String recipe) {
    /** A way in which an analysis differs from a two-armed trial of independent rows, on one machine. */
    public enum Choice {
        STRATA,
        CLUSTERS,
        WEIGHTS,
        COUNTS,
        CONSTANT_PROPENSITY,
        KNOWN_PROPENSITIES,
        OBSERVATIONAL,
        TARGET,
        CENSORED_TIMES,
        ARMS,
        POLICY,
        HOLDOUT_COLUMN,
        PREDICTIONS,
        OTHER_ESTIMATOR,
        NO_HOLDOUT,
        RATIO,
        ODDS_OR_HAZARD,
        INSTRUMENT,
        PLANNED,
        SPARK
    }

    private record Refusal(Choice first, Choice second, String message) {}

    private static final String POLICY_OF_RATIOS =
            "A policy weighs benefits against costs, so it needs differences. Drop --scale, or --policy.";
    private static final String RATIO_OF_COMPLIERS =
            "--instrument gives differences only. Drop --scale, or give what was assigned as --treatment.";

    private static final List<Refusal> REFUSED = List.of(
            new Refusal(
                    Choice.CONSTANT_PROPENSITY,
                    Choice.OBSERVATIONAL,
                    "One --propensity for everyone describes a trial, and would leave --observational nothing to correct"
                            + " with. Drop one of the two, or name a column of propensities."),
            new Refusal(
                    Choice.CONSTANT_PROPENSITY,
                    Choice.ARMS,
                    "One --propensity is the chance of one arm, so it cannot be combined with --arms. Drop it, and the arms' shares are"
                            + " counted; or name a column for each arm, as ARM=COLUMN."),
            new Refusal(
                    Choice.TARGET,
                    Choice.ARMS,
                    "--target cannot be combined with --arms, whose effects must all be for the same people. Drop one of them."),
            new Refusal(
                    Choice.NO_HOLDOUT,
                    Choice.POLICY,
                    "Recipe %s holds no rows out, so none would be left to say what a policy is worth. Drop --policy, or use --recipe validated."),
            new Refusal(
                    Choice.NO_HOLDOUT,
                    Choice.ARMS,
                    "Recipe %s holds no rows out, and can correct its estimates for a search of two arms only. Drop --arms, or use --recipe validated."),
            new Refusal(
                    Choice.NO_HOLDOUT,
                    Choice.HOLDOUT_COLUMN,
                    "Recipe %s holds no rows out, so --holdout-column cannot apply. Drop it, or use --recipe validated."),
            new Refusal(
                    Choice.NO_HOLDOUT,
                    Choice.OTHER_ESTIMATOR,
                    "Recipe %s holds no rows out, and can correct only its own estimator for its search. Drop --estimator, or use --recipe validated."),
            new Refusal(Choice.RATIO, Choice.POLICY, POLICY_OF_RATIOS),
            new Refusal(Choice.ODDS_OR_HAZARD, Choice.POLICY, POLICY_OF_RATIOS),
            new Refusal(
                    Choice.INSTRUMENT,
                    Choice.POLICY,
                    "A policy decides whom to assign, so it rests on the effect of assignment. Drop --instrument, and give that column as --treatment."),
            new Refusal(Choice.INSTRUMENT, Choice.RATIO, RATIO_OF_COMPLIERS),
            new Refusal(Choice.INSTRUMENT, Choice.ODDS_OR_HAZARD, RATIO_OF_COMPLIERS),
            new Refusal(
                    Choice.INSTRUMENT,
                    Choice.OTHER_ESTIMATOR,
                    "--instrument has an estimator of its own. Drop --estimator: the unadjusted effect is given too."),
            new Refusal(
                    Choice.ODDS_OR_HAZARD,
                    Choice.OTHER_ESTIMATOR,
                    "This --scale has a regression of its own. Drop --estimator: the unadjusted ratio is given too."),
            new Refusal(
                    Choice.SPARK,
                    Choice.ODDS_OR_HAZARD,
                    "--scale odds and --scale hazard do not run on Spark. Use --scale ratio, or give the rows, or a sample of them, to cdt fit."),
            new Refusal(
                    Choice.SPARK,
                    Choice.INSTRUMENT,
                    "--instrument does not run on Spark. Give the rows, or a sample of them, to cdt fit."),
            new Refusal(
                    Choice.SPARK,
                    Choice.CENSORED_TIMES,
                    "--event does not run on Spark. Give the rows, or a sample of them, to cdt fit."),
            new Refusal(
                    Choice.SPARK,
                    Choice.COUNTS,
                    "--count does not run on Spark. Give the file to cdt fit, or give Spark one line for each row."),
            new Refusal(
                    Choice.SPARK,
                    Choice.PREDICTIONS,
                    "--predict does not run on Spark. Use cdt fit on a sample, or label the new rows with the result's subgroups."),
            new Refusal(Choice.SPARK, Choice.TARGET, "--target does not run on Spark. Drop it, or use cdt fit."),
            new Refusal(
                    Choice.SPARK,
                    Choice.NO_HOLDOUT,
                    "Recipe %s searches all rows at once, so it does not run on Spark. Use --recipe validated: with so many rows, holding some out costs little."));

    /** What the user chose. */
    public static Combinations of(Settings settings, Recipe recipe) {
        return new Combinations(
                Stream.of(Choice.values())
                        .filter(choice -> isChosen(choice, settings, recipe))
                        .collect(Collectors.toSet()),
                settings.recipe());
    }

    public Combinations with(Choice choice) {
        return new Combinations(Sets.union(chosen, Set.of(choice)), recipe);
    }

    /** Why these choices do not go together; empty if they do. Ask before advising a choice. */
    public Optional<String> refusal() {
        return REFUSED.stream()
                .filter(pair -> chosen.contains(pair.first()) && chosen.contains(pair.second()))
                .map(pair -> pair.message().replace("%s", recipe))
                .findFirst();
    }

    public void require() {
        refusal().ifPresent(message -> {
            throw new InputException(message);
        });
    }

    private static boolean isChosen(Choice choice, Settings settings, Recipe recipe) {
        Roles roles = settings.roles();
        return switch (choice) {
            case STRATA -> !roles.strata().isEmpty();
            case CLUSTERS -> roles.cluster() != null;
            case WEIGHTS -> roles.weight() != null;
            case COUNTS -> roles.count() != null;
            case CONSTANT_PROPENSITY -> settings.propensity() != null;
            case KNOWN_PROPENSITIES -> !roles.propensities().isEmpty();
            case OBSERVATIONAL -> settings.observational();
            case TARGET -> settings.target() != Target.ALL;
            case CENSORED_TIMES -> roles.event() != null;
            case ARMS -> !settings.choices().arms().isEmpty();
            case POLICY -> settings.choices().policy();
            case PREDICTIONS -> settings.predicts();
            case HOLDOUT_COLUMN -> roles.holdout() != null;
            case OTHER_ESTIMATOR -> !settings.estimator(recipe).equals(settings.defaultEstimator(recipe));
            case NO_HOLDOUT -> !recipe.holdsOut();
            case RATIO -> settings.scale() == Scale.RATIO;
            case ODDS_OR_HAZARD -> settings.scale() == Scale.ODDS || settings.scale() == Scale.HAZARD;
            case INSTRUMENT -> roles.taken() != null;
            case PLANNED -> !settings.plan().isEmpty();
            case SPARK -> false;
        };
    }
}
