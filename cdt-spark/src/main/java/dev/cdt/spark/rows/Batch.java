package dev.cdt.spark.rows;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.design.UsedRows;
import dev.cdt.engine.run.Roles;
import java.util.Arrays;
import java.util.List;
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
    public UsedRows used(Roles roles, Arms arms) {
        return new UsedRows(table, roles, arms, row -> place(idColumn, ids[row]));
    }

    /** A sum over these rows that, in any order, shows whether two readings saw the same ones in the same arms. */
    public long fingerprint(int[] rows, double[] treatment) {
        long sum = 0;
        for (int i = 0; i < rows.length; i++) {
            sum += Seed.of(2 * Double.doubleToLongBits(draws[rows[i]]) + (long) treatment[i])
                    .bits();
        }
        return sum;
    }

    /** The clusters of some rows in order of appearance, as a study numbers them; none if rows are independent. */
    public static List<String> clusterNames(Table table, int[] rows, Roles roles) {
        return roles.cluster() == null
                ? List.of()
                : Arrays.stream(rows)
                        .mapToObj(table.column(roles.cluster())::text)
                        .distinct()
                        .toList();
    }

    /** Spark's rows have no numbers, so messages go by the id. */
    static String place(@Nullable String idColumn, UTF8String id) {
        return idColumn == null || id.numBytes() == 0
                ? "some row"
                : "the row whose " + idColumn + " is " + Words.quoted(id.toString());
    }
}
