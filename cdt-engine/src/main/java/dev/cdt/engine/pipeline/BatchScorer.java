package dev.cdt.engine.pipeline;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.design.Census;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Covariate;
import dev.cdt.engine.design.Factors;
import dev.cdt.engine.estimand.Cluster;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.estimand.UnitRows;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rank.Levels;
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
record BatchScorer(
        Settings settings,
        Census census,
        List<String> covariates,
        Map<String, List<String>> categories,
        Summing.Work work)
        implements Backend.Score<BatchScorer.Scored> {
    /** What is kept between the sums, so that no model is asked twice. */
    record Scored(UnitRows rows, List<String> clusters, Remarks remarks) implements Serializable {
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
    public Scored apply(Counter.Used batch, int[] part, Workers workers) {
        Cohort rows =
                Cohort.of(census.design(batch.screened), batch.screened, census).select(part);
        Remarks remarks = new Remarks();
        Table table = rows.study()
                .covariates()
                .withColumns(covariates.stream()
                        .map(name -> asTrained(rows.input().column(name).select(rows.inputRows()), remarks))
                        .toList());
        Summing.Part scored = work.apply(
                new Factors(settings).addTo(rows.withStudy(rows.study().withCovariates(table))), workers);
        remarks.clipped = scored.clipped();
        return keep(scored, remarks);
    }

    /** A part's clusters get the names that other processes know them by, in the order in which its study numbers them. */
    Scored keep(Summing.Part part, Remarks remarks) {
        String cluster = settings.roles().cluster();
        return new Scored(
                part.units(),
                cluster == null
                        ? List.of()
                        : Arrays.stream(part.rows().inputRows())
                                .mapToObj(part.rows().input().column(cluster)::text)
                                .distinct()
                                .toList(),
                remarks);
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
