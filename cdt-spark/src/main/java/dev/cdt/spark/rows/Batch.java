package dev.cdt.spark.rows;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.pipeline.Counter;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of one partition. It never leaves its task.
 *
 * @param draws each row's hash, from 0 to 1
 * @param ids empty where a row has none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
public record Batch(
        Table table,
        double[] draws,
        UTF8String[] ids,
        @Nullable String idColumn) {

    /** The rows that the analysis uses, by the same screening as on one machine. */
    public Counter.Used used(Counter counter) {
        return counter.screen(table, row -> place(idColumn, ids[row]));
    }

    /** A sum over some used rows that, in any order, shows whether two readings saw the same ones in the same arms. */
    public long fingerprint(Counter.Used used, int[] part) {
        long sum = 0;
        for (int i : part) {
            sum += Seed.of(2 * Double.doubleToLongBits(draws[used.rows()[i]]) + (long) used.treatment()[i])
                    .bits();
        }
        return sum;
    }

    /** Spark's rows have no numbers, so messages go by the id. */
    static String place(@Nullable String idColumn, UTF8String id) {
        return idColumn == null || id.numBytes() == 0
                ? "some row"
                : "the row whose " + idColumn + " is " + Words.quoted(id.toString());
    }
}
