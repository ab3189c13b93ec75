package dev.cdt.engine.diagnostics;

import com.google.inject.Inject;
import dev.cdt.api.data.Study;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scoring.Propensities;
import dev.cdt.engine.wording.Words;
import java.util.List;
import java.util.Optional;

/** Checks that the arms overlap where propensities vary. It reads covariates and treatments, never outcomes. */
public record DesignCheck(Settings settings, Journal journal) {
    private static final double LARGE_IMBALANCE = 0.25;

    @Inject
    public DesignCheck {}

    /** Present if propensities vary. */
    public Optional<Comparability> check(Study study, Propensities propensities) {
        if (!propensities.vary()) {
            return Optional.empty();
        }
        Comparability comparability = Comparability.of(study, propensities, settings.target());
        double chance = 3
                * Math.sqrt(1 / comparability.treated().effectiveRows()
                        + 1 / comparability.control().effectiveRows());
        List<String> unbalanced = comparability.balance().stream()
                .filter(difference -> Math.abs(difference.after()) > Math.max(LARGE_IMBALANCE, chance))
                .map(difference -> Words.quoted(difference.feature()))
                .toList();
        if (!unbalanced.isEmpty()) {
            journal.warn("Even after weighting, the arms differ by over " + LARGE_IMBALANCE + " standard deviations in "
                    + Words.list(unbalanced)
                    + ", so the estimates lean on the outcome model. Check the overlap, or supply"
                    + " better propensities with --propensity.");
        }

        return Optional.of(comparability);
    }
}
