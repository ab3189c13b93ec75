package dev.cdt.engine.estimators;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;

/** An estimator that is a difference of two weighted means, and so needs no more than sums from the rows. */
public interface MergeableEstimator extends Estimator {
    ArmScores scores(Study rows, Context context);

    /** Whether every row counts alike in both arms' means, so that their difference is a mean of scores. */
    default boolean isMeanOfScores() {
        return false;
    }

    @Override
    default Estimate estimate(Study rows, Context context) {
        return scores(rows, context).estimate(rows);
    }
}
