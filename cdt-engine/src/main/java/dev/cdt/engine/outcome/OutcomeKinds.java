package dev.cdt.engine.outcome;

import com.google.inject.Inject;
import dev.cdt.engine.design.Split;
import java.util.List;

/** Tells which kind of outcome a study has. */
public record OutcomeKinds(Censoring censoring) {
    @Inject
    public OutcomeKinds {}

    /** The outcome of each contrast. All are on one scale. */
    public List<Outcome> read(Split whole, List<Split> contrasts) {
        if (whole.cohort().events().isPresent()) {
            return censoring.allowFor(whole, contrasts);
        }
        return contrasts.stream()
                .<Outcome>map(whole.cohort().census().hasBinaryOutcome() ? Outcome.Event::new : Outcome.Amount::new)
                .toList();
    }
}
