package dev.cdt.engine.design;

import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.BitSet;
import java.util.function.Function;

/** The rows in each arm, and the clusters that they come from. */
public record ArmCounts(long treated, long control, long treatedClusters, long controlClusters)
        implements Serializable {
    /** Counts any subset of one study's rows. */
    public static Function<int[], ArmCounts> counter(Study study) {
        double[] treatment = study.treatment();
        int[] clusters = study.clusters();
        return rows -> {
            BitSet[] seen = {new BitSet(), new BitSet()};
            long treated = 0;
            for (int row : rows) {
                treated += (long) treatment[row];
                seen[(int) treatment[row]].set(clusters[row]);
            }
            return new ArmCounts(treated, rows.length - treated, seen[1].cardinality(), seen[0].cardinality());
        };
    }

    public static ArmCounts of(Study study) {
        return counter(study).apply(Vectors.allRows(study.rowCount()));
    }

    /** The clusters, or rows, in the arm that has fewer. */
    public long fewest() {
        return Math.min(treatedClusters, controlClusters);
    }

    /** A variance needs two independent units in each arm. */
    public boolean allowsEstimate() {
        return fewest() >= 2;
    }
}
