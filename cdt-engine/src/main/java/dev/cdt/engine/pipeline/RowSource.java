package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Column;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.Units;
import dev.cdt.engine.inference.RowScorer;
import dev.cdt.engine.inference.Summing;
import java.util.Optional;

/** Where the rows are. The pipeline needs only a sample to learn from, and sums over all of them. */
interface RowSource extends Summing {
    /** The rows in memory, among which are all the training rows. */
    Split sample();

    @Override
    default Units units(ScoredRows inMemory, Optional<RowScorer> others) {
        return inMemory;
    }

    /** What all used rows hold in a covariate, given its column in memory. It is asked once they have been summed. */
    default Covariate describe(Column column) {
        return Covariate.of(column);
    }
}
