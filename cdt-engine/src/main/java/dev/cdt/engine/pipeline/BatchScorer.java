package dev.cdt.engine.pipeline;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.estimand.Cluster;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.inference.RowScorer;
import dev.cdt.learn.rank.Levels;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Scores a batch's held-out rows, in the process that holds them.
 *
 * @param categories the numbering that the models know, for each categorical covariate
 */
record BatchScorer(Census census, List<String> covariates, Map<String, List<String>> categories, RowScorer scorer)
        implements Backend.Score<BatchScorer.Scored> {
    /** What is kept between the sums, so that no model is asked twice. */
    record Scored(ScoredRows rows, List<String> clusters, Remarks remarks) implements Serializable {
        Map<String, Cluster> byCluster() {
            Map<String, Cluster> parts = new LinkedHashMap<>();
            rows.clusters().forEach(part -> parts.put(clusters.get(parts.size()), part));
            return parts;
        }
    }

    /** What scoring noticed about the rows on the way. */
    static final class Remarks implements Serializable {
        private static final long serialVersionUID = 1;

        final Map<String, Covariate> covariates = new TreeMap<>();
        long clipped;

        void merge(Remarks other) {
            other.covariates.forEach((name, covariate) -> covariates.merge(name, covariate, Covariate::and));
            clipped += other.clipped;
        }
    }

    @Override
    public Scored apply(Counter.Used batch, int[] part, Workers workers) throws ReflectiveOperationException {
        int[] rows = Arrays.stream(part).map(i -> batch.rows()[i]).toArray();
        Remarks remarks = new Remarks();
        Table table = Table.of(covariates.stream()
                .map(name -> asTrained(batch.table.column(name).select(rows), remarks))
                .toList());
        Study study = census.design(batch.screened).select(part).withCovariates(table);
        double[] propensities = batch.screened.propensities().stream()
                .findFirst()
                .map(given -> Vectors.select(given, part))
                .orElseGet(() -> scorer.scorer().propensities(table, workers));
        remarks.clipped = scorer.scorer().clip().count(propensities);
        return new Scored(scorer.score(study, propensities, workers), batch.clusterNames(rows), remarks);
    }

    private Column asTrained(Column column, Remarks remarks) {
        List<String> known = categories.get(column.name());
        Column trained = known == null ? column : Levels.recode(column, known);
        boolean unlisted = trained.hasMissing()
                && IntStream.range(0, column.size()).anyMatch(row -> trained.isMissing(row) && !column.isMissing(row));
        Covariate covariate = Covariate.of(trained);
        remarks.covariates.put(column.name(), unlisted ? covariate.withUnlisted() : covariate);
        return trained;
    }
}
