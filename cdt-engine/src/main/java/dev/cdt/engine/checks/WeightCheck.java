package dev.cdt.engine.checks;

import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Census;
import java.util.List;

/** Does one row's weight decide the estimate? No interval can then be trusted. */
final class WeightCheck implements Check {
    /** A row dominates if it carries this share of the variance, and halves the rows' worth. */
    private static final double DOMINANT = 0.25;

    @Override
    public String name() {
        return "weights";
    }

    @Override
    public List<String> causes(Inspection data) {
        Census census = data.cohort().census();
        String worth = Words.count(census.used(), "row") + " are worth only "
                + Words.count(Math.round(census.effectiveRows()), "effective row") + ".";
        // The heaviest of many unequal weights often carries as much, so it must also be a twentieth of the total.
        if (census.dominance() > DOMINANT
                && census.effectiveRows() < census.used() / 2.0
                && census.dominance() > census.effectiveRows() / 400) {
            return List.of("One weight dominates: it is "
                    + Words.percent(Math.sqrt(census.dominance() / census.effectiveRows())) + " of the total, and the "
                    + worth + " Check the largest values of --weight, and correct or cap them.");
        }
        if (census.effectiveRows() < census.used() / 5.0) {
            data.journal().warn("The weights are so unequal that the " + worth + " Consider capping the largest.");
        }
        return List.of();
    }
}
