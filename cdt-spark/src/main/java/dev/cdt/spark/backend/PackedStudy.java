package dev.cdt.spark.backend;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.spark.rows.PackedColumn;
import java.io.Serializable;
import java.util.List;

/** A study that can be sent to another process. It has no weights, or clusters, if that array is empty. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
record PackedStudy(
        List<PackedColumn> covariates,
        List<PackedColumn> auxiliary,
        double[] treatment,
        double[] outcome,
        double[] weights,
        int[] clusters)
        implements Serializable {

    static PackedStudy of(Study study) {
        return new PackedStudy(
                PackedColumn.pack(study.covariates()),
                PackedColumn.pack(study.auxiliary()),
                study.treatment(),
                study.outcome(),
                study.isWeighted() ? study.weights() : new double[0],
                study.isClustered() ? study.clusters() : new int[0]);
    }

    Study unpack() {
        Table table = Table.of(PackedColumn.unpack(covariates));
        Study study =
                Study.of(table, treatment, outcome).withAuxiliary(table.withColumns(PackedColumn.unpack(auxiliary)));
        study = weights.length > 0 ? study.withWeights(weights) : study;
        return clusters.length > 0 ? study.withClusters(clusters) : study;
    }
}
