package dev.cdt.spark.sampling;

import dev.cdt.engine.pipeline.Counter;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.rows.Batch;
import java.io.Serializable;
import java.util.function.IntPredicate;

/**
 * The split: by the user's column if there is one, else by each row's draw.
 *
 * @param trainingBelow no training row's draw reaches this
 * @param bounded whether the limit on the sample, not the user's share, set that
 */
public record Assignment(double trainingBelow, boolean bounded) implements Serializable {

    /** One part of the split, as indices among the used rows. */
    public int[] part(boolean heldOut, Batch batch, Counter.Used used) {
        int[] rows = used.rows();
        IntPredicate isHeldOut = used.heldOut()
                .<IntPredicate>map(marks -> i -> marks[i])
                .orElse(i -> batch.draws()[rows[i]] >= trainingBelow);
        return Vectors.rowsWhere(rows.length, heldOut ? isHeldOut : isHeldOut.negate());
    }
}
