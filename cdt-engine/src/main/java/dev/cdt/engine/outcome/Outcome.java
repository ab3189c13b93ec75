package dev.cdt.engine.outcome;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.document.SurvivalFormat;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.scores.Propensities;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/**
 * One kind of outcome, in the rows of one arm and the control: how it becomes a number, what its intervals must allow
 * for, and how it is described. No other stage asks which kind it has.
 */
public interface Outcome {
    /** The rows, with one finite number each. */
    Split split();

    /** A mean of those numbers, as it is reported. */
    double reported(double mean);

    /** Whether its means are rates, which have a ratio and score intervals. */
    default boolean isRate() {
        return false;
    }

    /** What a difference in its means is, as result.json has it. */
    default String kind() {
        return "difference";
    }

    /** The time up to which that is taken, if any. */
    default double horizon() {
        return Double.NaN;
    }

    /** For each group, a variance that its scores cannot show. */
    default IntToDoubleFunction unseenVariances(Groups groups) {
        return group -> 0;
    }

    /** The effect in some of all the rows, with the same allowance. */
    default Reported widened(Supplier<int[]> rows, Reported effect) {
        return effect;
    }

    /** The unadjusted effect, if that is no difference in means. */
    default Optional<Reported> unadjusted() {
        return Optional.empty();
    }

    /** Its own section of the result, once the rules are final. */
    default Optional<SurvivalFormat.Survival> describe(RuleSet rules, Propensities propensities) {
        return Optional.empty();
    }

    /** The rows as they were followed, if the outcome is a time. */
    default Optional<Times> times() {
        return Optional.empty();
    }

    /** Any number. */
    record Amount(Split split) implements Outcome {
        @Override
        public double reported(double mean) {
            return split.cohort().census().origin() + mean;
        }
    }

    /** Yes or no. */
    record Event(Split split) implements Outcome {
        /** A correction for the search can carry a rate just past 0 or 1. */
        @Override
        public double reported(double mean) {
            return Math.max(0, Math.min(1, mean));
        }

        @Override
        public boolean isRate() {
            return true;
        }
    }
}
