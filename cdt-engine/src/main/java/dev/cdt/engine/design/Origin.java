package dev.cdt.engine.design;

/** Where the rules come from. That decides which rows estimate them, and what correction they need. */
public enum Origin {
    /** The training rows. The held-out rows estimate them, with no correction. */
    TRAINING,
    /** A search of all rows. The same rows estimate them, with a correction for the search. */
    SEARCH,
    /** Nowhere: there are too few clusters to look for any. */
    NONE
}
