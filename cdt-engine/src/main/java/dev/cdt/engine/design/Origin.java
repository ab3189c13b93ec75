package dev.cdt.engine.design;

import dev.cdt.api.Seed;
import dev.cdt.engine.run.Settings;

/** Where the rules come from. That decides which rows estimate them, and what correction they need. */
public enum Origin {
    /** The training rows. The held-out rows estimate them, with no correction. */
    TRAINING,
    /** A search of all rows. The same rows estimate them, with a correction for the search. */
    SEARCH,
    /** The user, who named them beforehand. All rows estimate them, with no correction. */
    GIVEN,

    /** Nowhere: there are too few clusters to look for any. */
    NONE;

    /**
     * What folds are drawn from. A search of all rows has no split to draw, nor have given rules, so they ignore the user's seed: with the rows in a
     * standard order, the same data have one answer.
     */
    public Seed seed(Settings settings) {
        return Seed.of(this == SEARCH || this == GIVEN ? 0 : settings.seed());
    }

    /** Whether subgroups are looked for. */
    public boolean searches() {
        return this == TRAINING || this == SEARCH;
    }
}
