package dev.cdt.engine.pipeline;

import dev.cdt.api.data.Column;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.estimand.Units;
import java.util.function.Supplier;

/** Where the rows are. The pipeline needs only a sample to learn from, and sums over all of them. */
interface RowSource extends Summing {
    /** The rows in memory, among which are all the training rows. */
    Split sample();

    @Override
    default Units units(Part inMemory, Supplier<Work> others) {
        return inMemory.units();
    }

    /** What all used rows hold in a covariate, given its column in memory. It is asked once they have been summed. */
    default Covariate describe(Column column) {
        return Covariate.of(column);
    }
}
