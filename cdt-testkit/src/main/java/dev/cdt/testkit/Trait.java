package dev.cdt.testkit;

/** A way in which simulated rows differ from a plain trial. */
enum Trait {
    /** The moderator and one other covariate are missing at random. */
    GAPS,
    /** The moderator is a category, whose levels are in no useful order. */
    CATEGORIES,
    /** Half the rows have the opposite effect and almost no weight, so that ignoring weights cancels the effect. */
    WEIGHTS,
    /** Rows come in fours, which share their covariates, their arm and most of their noise. */
    CLUSTERS,
    /** The covariate that drives the outcome also drives the treatment. */
    CONFOUNDING,
    /** A third of the rows are treated, and their outcomes are three times as noisy. */
    UNEQUAL_ARMS
}
