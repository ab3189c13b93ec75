package dev.cdt.engine.stage;

import dev.cdt.api.InputException;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.run.Defaults;
import java.util.List;

/**
 * A way to compose the stages that find subgroups. Bind one under the name that users give to {@code --recipe}:
 *
 * <pre>{@code
 * bind(Recipe.class).annotatedWith(Names.named("mine")).toInstance(first -> new Recipe.Findings(first, first.distil()));
 * }</pre>
 */
@FunctionalInterface
public interface Recipe {
    /**
     * What a recipe found.
     *
     * @param round the one whose teacher effects are reported, and whose outcome model scores the held-out rows
     * @param leeways if no rows are held out, one for each subgroup of a partition that has several
     */
    record Findings(Round round, RuleSet rules, List<Leeway> leeways) {
        public Findings(Round round, RuleSet rules) {
            this(round, rules, List.of());
        }
    }

    /**
     * How a search on the very rows that estimate a subgroup bears on that estimate. Distances are in the outcome's unit.
     *
     * @param below how much lower the estimate could have been with the same subgroup being found; may be infinite
     * @param above how much higher
     * @param logCandidates the logarithm of how many such subgroups the search could have found
     * @param blur a further standard error, for what the choice of its bounds hides
     */
    record Leeway(double below, double above, double logCandidates, double blur) {}

    /** Finds the subgroups. A round holds training rows alone, so no recipe can see a held-out outcome. */
    Findings discover(Round first);

    /**
     * Whether rows are held out to estimate the subgroups. If not, the first round has all rows, the findings must have
     * leeways, and the estimator cannot be changed.
     */
    default boolean holdsOut() {
        return true;
    }

    /**
     * Refuses, before any data are read, parts that this recipe cannot work with.
     *
     * @throws InputException naming the part
     */
    default void check(List<String> teachers, String student) {}

    /** The teacher to use unless the user names one. */
    default String teacher() {
        return Defaults.TEACHER;
    }

    /** Whether stability chooses only among the teachers that are not clearly less accurate than the best. */
    default boolean screensTeachers() {
        return true;
    }

    /** The id of the estimator to use unless the user names one. */
    default String estimator(boolean propensitiesVary) {
        return Defaults.ESTIMATOR;
    }
}
