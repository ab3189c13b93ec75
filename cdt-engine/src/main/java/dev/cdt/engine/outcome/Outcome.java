package dev.cdt.engine.outcome;

import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.ArmCounts;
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

    /** What some rows' times show with no covariates; empty unless the outcome is a time. */
    default Optional<Followed> followed(int[] rows, Propensities propensities) {
        return Optional.empty();
    }

    /**
     * The plain figures of some rows that were followed in time.
     *
     * @param events over all follow-up
     * @param gap why the rows say nothing of the effect up to the horizon
     */
    record Followed(Reported unadjusted, ArmCounts events, Estimate logHazardRatio, Optional<String> gap) {
        public Followed withoutRatio() {
            return new Followed(unadjusted, events, Reported.UNKNOWN, gap);
        }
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
