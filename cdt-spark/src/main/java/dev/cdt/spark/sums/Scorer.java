package dev.cdt.spark.sums;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.engine.document.Census;
import dev.cdt.engine.intake.Arms;
import dev.cdt.engine.intake.Intake;
import dev.cdt.engine.intake.UsedRows;
import dev.cdt.engine.nuisance.OutcomeModel;
import dev.cdt.engine.nuisance.Outcomes;
import dev.cdt.engine.nuisance.Propensities;
import dev.cdt.engine.nuisance.PropensityModel;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.settings.Roles;
import dev.cdt.spark.rows.Batch;
import dev.cdt.spark.rows.Categories;
import dev.cdt.spark.sampling.Assignment;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the training rows gave, as it is broadcast: it turns a batch into its held-out rows' predictions and groups.
 *
 * @param categories the numbering that the models know, for each categorical covariate
 * @param propensityModel present if propensities were estimated
 * @param outcomeModel present if the estimator needs one
 */
record Scorer(
        Roles roles,
        Arms arms,
        Assignment assignment,
        double largestWeight,
        List<String> covariates,
        Map<String, Categories> categories,
        Propensities.Clip clip,
        @Nullable PropensityModel propensityModel,
        @Nullable OutcomeModel outcomeModel)
        implements Serializable {

    static final Column NO_CLUSTERS = Column.numeric("cluster");

    ScoredRows score(Batch batch, Groups groups, Workers workers) {
        UsedRows used = batch.used(roles, arms);
        int[] part = assignment.part(true, batch, used);
        int[] rows = Arrays.stream(part).map(i -> used.rows()[i]).toArray();
        Study study = weighed(used.plain().select(part));
        Remarks remarks = new Remarks();
        remarks.fingerprint = batch.fingerprint(rows, study.treatment());
        Table table = Table.of(covariates.stream()
                .map(name -> asTrained(batch.table().column(name).select(rows), remarks))
                .toList());
        double[] propensities = used.propensities()
                .map(given -> Vectors.select(given, part))
                .orElseGet(() -> propensityModel == null
                        ? Vectors.of(rows.length, row -> clip.lower())
                        : propensityModel.predict(table, workers));
        remarks.clipped = Arrays.stream(propensities)
                .filter(value -> clip.apply(value) != value)
                .count();
        return new ScoredRows(
                study,
                Arrays.stream(propensities).map(clip::apply).toArray(),
                outcomeModel == null ? noOutcomes(rows.length) : outcomeModel.predict(table, workers),
                groups.ofHeldOut(table),
                roles.cluster() == null
                        ? NO_CLUSTERS
                        : batch.table().column(roles.cluster()).select(rows),
                remarks);
    }

    /** The rows with their weights on the one scale that all batches share. */
    Study weighed(Study asGiven) {
        return asGiven.isWeighted() ? asGiven.withWeights(Intake.nearOne(asGiven.weights(), largestWeight)) : asGiven;
    }

    static Outcomes noOutcomes(int rows) {
        return new Outcomes(new double[rows], new double[rows]);
    }

    private Column asTrained(Column column, Remarks remarks) {
        Categories known = categories.get(column.name());
        Column trained = known == null ? column : known.recode(column);
        if (!Census.isIndicator(trained)) {
            remarks.notIndicators.add(column.name());
        }
        if (trained.hasMissing()) {
            remarks.withMissing.add(column.name());
            if (IntStream.range(0, column.size()).anyMatch(row -> trained.isMissing(row) && !column.isMissing(row))) {
                remarks.withUnknownCategories.add(column.name());
            }
        }
        return trained;
    }
}
