package dev.cdt.engine.intake;

import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.wording.Words;
import java.util.Optional;

/** What the counts of all rows say against a study. */
final class CensusCheck {
    /** A gap in missing outcomes must be this many standard errors, which chance gives once in 200, and this large. */
    private static final double DEVIATE = 2.8;

    private static final double LEAST_GAP = 0.01;
    /** A row dominates if it carries this share of the variance, and halves the rows' worth. */
    private static final double DOMINANT = 0.25;

    private CensusCheck() {}

    /** Reports what was left out, and refuses too few rows. */
    static void check(Census census, Roles roles, Journal journal) {
        census.leftOut().warnings(roles).forEach(journal::warn);
        Arms.requireEnough(census.rows(1), census.rows(0), census.read());
        if (census.hasConstantOutcome()) {
            journal.warn(
                    "Column " + Words.quoted(roles.outcome()) + " is the same in every used row, so no effect can show."
                            + " Check that it is the outcome you meant.");
        }
        attrition(census).ifPresent(journal::caveat);
        String worth = Words.count(census.used(), "row") + " are worth only "
                + Words.count(Math.round(census.effectiveRows()), "effective row") + ".";
        if (census.dominance() > DOMINANT && census.effectiveRows() < census.used() / 2.0) {
            journal.caveat("One weight dominates: it is "
                    + Words.percent(Math.sqrt(census.dominance() / census.effectiveRows())) + " of the total, and the "
                    + worth + " Check the largest values of --weight, and correct or cap them.");
        } else if (census.effectiveRows() < census.used() / 5.0) {
            journal.warn("The weights are so unequal that the " + worth + " Consider capping the largest.");
        }
    }

    static Optional<String> attrition(Census census) {
        LeftOut leftOut = census.leftOut();
        double treated = (double) census.rows(1) + leftOut.missingTreatedOutcome();
        double control = (double) census.rows(0) + leftOut.missingControlOutcome();
        double ofTreated = leftOut.missingTreatedOutcome() / treated;
        double ofControl = leftOut.missingControlOutcome() / control;
        double pooled = leftOut.missingOutcome() / (treated + control);
        double error = Math.sqrt(pooled * (1 - pooled) * (1 / treated + 1 / control));
        return Math.abs(ofTreated - ofControl) <= Math.max(LEAST_GAP, DEVIATE * error)
                ? Optional.empty()
                : Optional.of(
                        "Missingness differs by arm: the outcome is missing in " + Words.percent(ofTreated)
                                + " of treated rows and "
                                + Words.percent(ofControl)
                                + " of control rows. Those who remain are no longer comparable, so any effect may come only from who"
                                + " was lost. Recover the outcomes, or fill them in with the best and the worst case and compare.");
    }
}
