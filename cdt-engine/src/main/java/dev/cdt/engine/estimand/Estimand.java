package dev.cdt.engine.estimand;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.Uptake;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What an effect is, for one arm against the control: how a group's is estimated, and what "the same for everyone" takes from
 * the outcome. The defaults are the difference in means. A ratio is held as its logarithm until it is written down.
 */
public interface Estimand {
    Estimand DIFFERENCE = new Estimand() {};

    /**
     * What a regression knows of each row.
     *
     * @param risk which the residuals no longer hold, for an outcome model to learn
     * @param information the residual's variance, and how far a change in the log ratio moves it; above 0, with a mean of 1
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record Regression(double[] risk, double[] information) {}

    /** What an estimand may ask of the contrast's rows. No row's prediction has seen that row, or any held-out one. */
    interface Models {
        /** The rows with their own outcome and the user's weights. */
        Split split();

        /** The scores of the outcome itself. */
        Scores differences();

        /** The scores of any other value of each row. */
        Scores scoresOf(double[] values);

        /** Each row's log odds of the event, whatever its arm. */
        double[] logOdds();

        /** Each row's log hazard ratio against others in its arm. */
        double[] logHazards();

        /** Cox's, of the rows' times. */
        Likelihood cox();
    }

    /**
     * The one that the user asked for.
     *
     * @throws InputException if the outcome, or what was taken, does not allow it
     */
    static Estimand of(Settings settings, Models models) {
        String outcome = settings.roles().outcome();
        return settings.roles().taken() != null
                ? new ComplierEffect(Uptake.of(models.split().cohort(), settings.roles()), models)
                : switch (settings.scale()) {
                    case DIFFERENCE -> DIFFERENCE;
                    case RATIO -> new RatioOfMeans(outcome, models);
                    case ODDS -> AdjustedRatio.ofOdds(outcome, models);
                    case HAZARD -> AdjustedRatio.ofHazards(models);
                };
    }

    /**
     * For some rows, an outcome whose difference between the arms is 0 at any covariates if the effect is the same for
     * everyone. The search, the test and the plugins run on it. The common effect comes from these rows alone. Empty if the
     * outcome itself will do.
     */
    default Optional<double[]> transformed(int[] rows) {
        return Optional.empty();
    }

    /** If that outcome is a regression's residual, what else the evidence test must know of the same rows. */
    default Optional<Regression> regression(int[] rows) {
        return Optional.empty();
    }

    /**
     * The effect in some rows. Unless it is a difference or a ratio of means, its estimate has each row's influence.
     *
     * @param scores of the outcome itself in all rows, with the weights that the group is to be averaged by
     */
    default Reported effect(Scores scores, Supplier<int[]> rows, Reported difference) {
        return difference;
    }

    /** The effect in some rows with no adjustment, given their plain difference in means. */
    default Reported unadjusted(int[] rows, Reported difference) {
        return difference;
    }

    /** An estimate or a bound, as it is written down. */
    default double reported(double estimate) {
        return estimate;
    }

    /** A standard error as it is written down, by the delta method. */
    default double reportedError(Estimate estimate) {
        return estimate.standardError();
    }

    /** An effect that was written down with its standard error, as it is held. */
    default Estimate held(double estimate, double error) {
        return Estimate.of(estimate, error);
    }

    /** False if a regression estimates it, which needs neither arm's mean. */
    default boolean restsOnMeans() {
        return true;
    }

    /** Whether it is one arm's mean over the other's, so that the sums say how groups' effects move together. */
    default boolean isRatioOfMeans() {
        return false;
    }

    /** What estimated the effects, given the id of the estimator of differences. */
    default String estimator(String id) {
        return id;
    }

    /** Why an effect that has enough rows may still have no interval. */
    default String whyNoInterval() {
        return "the outcome does not vary enough within the arms";
    }
}
