package dev.cdt.api.spi;

import dev.cdt.api.data.Study;
import java.util.OptionalDouble;

/** Estimates each person's treatment effect. It is handed training rows only. */
public interface Teacher extends Plugin {
    /**
     * Fits a model of the effect, treated minus control, in the outcome's unit. Both arms are present. The outcome may
     * be constant, and need not be the user's own: the engine may have subtracted effects that it has already found.
     */
    Model fit(Study study, Context context);

    /**
     * Roughly how many seconds one fit takes on one core, or empty if unknown. With it the engine warns of a long run,
     * and leaves a slow teacher out of an automatic choice. Use a formula, not a clock, so that results repeat.
     */
    default OptionalDouble estimatedSeconds(int rows, int columns, Context context) {
        return OptionalDouble.empty();
    }

    /**
     * Whether its effects are the same whatever the outcome, as when they were predicted elsewhere. The engine then
     * does not ask it again for what is left once subgroups' effects are subtracted.
     */
    default boolean ignoresOutcome() {
        return false;
    }

    /**
     * Whether it may fit a classifier, so that a yes-or-no outcome must reach it as 0 and 1. The engine then subtracts
     * subgroups' effects from its first predictions, and does not fit it again.
     */
    default boolean classifies() {
        return false;
    }

    /** Whether it has the options that it cannot do without, such as a file's name. If not, a stack does not ask for it. */
    default boolean isConfigured(Context context) {
        return true;
    }
}
