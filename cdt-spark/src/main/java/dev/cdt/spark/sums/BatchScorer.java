package dev.cdt.spark.sums;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.UsedRows;
import dev.cdt.engine.estimand.Cluster;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.inference.RowScorer;
import dev.cdt.engine.run.Roles;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.spark.rows.Batch;
import dev.cdt.spark.sampling.Assignment;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import scala.Tuple2;

/**
 * Turns a batch into its held-out rows' scores. It is broadcast.
 *
 * @param categories the numbering that the models know, for each categorical covariate
 */
record BatchScorer(
        Roles roles,
        Census census,
        Assignment assignment,
        List<String> covariates,
        Map<String, List<String>> categories,
        RowScorer scorer)
        implements Serializable {
    /** What executors keep between the sums, so that no model is asked twice. */
    record Scored(ScoredRows rows, List<String> clusters, Remarks remarks) implements Serializable {
        Iterator<Tuple2<String, Cluster>> byCluster() {
            List<Cluster> parts = rows.clusters();
            return IntStream.range(0, parts.size())
                    .mapToObj(i -> new Tuple2<>(clusters.get(i), parts.get(i)))
                    .iterator();
        }
    }

    Scored score(Batch batch, Workers workers) throws ReflectiveOperationException {
        UsedRows used = batch.used(roles, census.arms());
        int[] part = assignment.part(true, batch, used);
        int[] rows = Arrays.stream(part).map(i -> used.rows()[i]).toArray();
        Remarks remarks = new Remarks();
        Table table = Table.of(covariates.stream()
                .map(name -> asTrained(batch.table().column(name).select(rows), remarks))
                .toList());
        Study study = census.design(used).select(part).withCovariates(table);
        double[] propensities = used.propensities().stream()
                .findFirst()
                .map(given -> Vectors.select(given, part))
                .orElseGet(() -> scorer.scorer().propensities(table, workers));
        remarks.fingerprint = batch.fingerprint(rows, study.treatment());
        remarks.clipped = scorer.scorer().clip().count(propensities);
        return new Scored(
                scorer.score(study, propensities, workers), Batch.clusterNames(batch.table(), rows, roles), remarks);
    }

    private Column asTrained(Column column, Remarks remarks) {
        List<String> known = categories.get(column.name());
        Column trained = known == null ? column : Levels.recode(column, known);
        remarks.covariates.put(column.name(), Covariate.of(trained));
        if (trained.hasMissing()
                && IntStream.range(0, column.size())
                        .anyMatch(row -> trained.isMissing(row) && !column.isMissing(row))) {
            remarks.withUnknownCategories.add(column.name());
            remarks.covariates.put(column.name(), Covariate.of(trained).withUnlisted());
        }
        return trained;
    }
}
