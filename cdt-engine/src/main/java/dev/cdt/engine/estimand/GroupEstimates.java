package dev.cdt.engine.estimand;

import dev.cdt.api.spi.Estimate;
import java.util.Optional;

/** What some estimator makes of each of the {@link Groups}. */
public interface GroupEstimates {
    /** Only for a group that has two units in each arm. */
    Estimate estimate(int group);

    /** Of groups that share no rows; empty if they share clusters and the estimator cannot say by how much. */
    Optional<double[][]> correlation(int... groups);
}
