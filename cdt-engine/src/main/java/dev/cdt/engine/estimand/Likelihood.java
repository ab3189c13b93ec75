package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import java.util.List;
import java.util.Optional;

/** A regression whose first coefficient is a log ratio between the arms. */
public interface Likelihood {
    /**
     * That coefficient, and what each row gave to it.
     *
     * @param variance the model's own, which holds for independent rows of weight 1
     * @param influence adds up to about the coefficient's error
     * @param residuals observed less expected events
     * @param information each residual's variance, by the model
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record Fit(double coefficient, double variance, double[] influence, double[] residuals, double[] information) {}

    /**
     * Regresses some of the contrast's rows on their arm and on some more columns. Empty if the likelihood has no peak, as when
     * an arm has no events.
     *
     * @param weighted those rows, with the weights to use
     */
    Optional<Fit> fit(int[] rows, Study weighted, List<double[]> columns);

    /** All rows, weighted so that the arms can be compared within any strata. */
    Study withinStrata(Study study);
}
