package dev.cdt.engine.diagnostics;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Folds;
import dev.cdt.api.data.Study;
import dev.cdt.engine.distributions.Normal;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scoring.Propensities;
import dev.cdt.engine.subgroups.Sides;
import dev.cdt.engine.validation.Contrast;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.encoding.Encoding;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;

/** Checks that the arms can be compared as the user says. It reads covariates and treatments, never outcomes. */
public record DesignCheck(Settings settings, Workers workers, Journal journal) {
    /** A sound trial should seldom be doubted. */
    private static final double FALSE_ALARMS = 0.002;

    private static final double LARGE_IMBALANCE = 0.25;
    private static final int ENOUGH_ROWS = 100_000;

    /**
     * The arms compared in one covariate.
     *
     * @param z the larger of the deviates for its mean and its spread
     * @param loading its weight in the index, from the first half of the rows
     */
    private record Comparison(double mean, double z, double loading) {
        static Comparison of(Column column, Study study, Sides arms, Sides firstHalf) {
            double[] values = column.toArray();
            double mean = Vectors.mean(values, study.weights());
            double deviation = Math.sqrt(Vectors.variance(values, study.weights()));
            Contrast level = Contrast.ofMeans(study, values);
            Contrast spread = Contrast.ofMeans(study, Vectors.of(values.length, row -> Math.abs(values[row] - mean)));
            return new Comparison(
                    mean,
                    Math.max(Math.abs(level.z(arms)), Math.abs(spread.z(arms))),
                    deviation > 0 ? level.z(firstHalf) / deviation : 0);
        }
    }

    @Inject
    public DesignCheck {}

    /** Present if propensities vary. */
    public Optional<Comparability> check(Study study, Propensities propensities) {
        if (!propensities.vary()) {
            checkRandomised(study);
            return Optional.empty();
        }
        Comparability comparability = Comparability.of(study, propensities, settings.target());
        double chance = 3
                * Math.sqrt(1 / comparability.treated().effectiveRows()
                        + 1 / comparability.control().effectiveRows());
        List<String> unbalanced = comparability.balance().stream()
                .filter(difference -> Math.abs(difference.after()) > Math.max(LARGE_IMBALANCE, chance))
                .map(difference -> Words.quoted(difference.feature()))
                .toList();
        if (!unbalanced.isEmpty()) {
            journal.warn("Even after weighting, the arms differ by over " + LARGE_IMBALANCE + " standard deviations in "
                    + Words.list(unbalanced)
                    + ", so the estimates lean on the outcome model. Check the overlap, or supply"
                    + " better propensities with --propensity.");
        }
        return Optional.of(comparability);
    }

    /**
     * Compares the arms in each covariate's mean and spread. Many small differences can add up, so it also builds an
     * index from them on half the rows and compares that on the other half.
     */
    private void checkRandomised(Study whole) {
        Study study = whole.rowCount() <= ENOUGH_ROWS
                ? whole
                : whole.select(Vectors.sampleRows(whole.rowCount(), ENOUGH_ROWS, settings.seed("design rows")));
        double[] treatment = study.treatment();
        IntPredicate treated = row -> treatment[row] == 1;
        Folds halves = study.folds(2, settings.seed("design"));
        Sides arms = Sides.of(treated, Vectors.allRows(treatment.length));
        Sides firstHalf = Sides.of(treated, halves.inside(0));

        List<Column> columns =
                Encoding.numeric(study.covariates()).apply(study.covariates()).columns();
        double critical = Normal.quantile(1 - FALSE_ALARMS / (8 * columns.size()));
        List<Comparison> comparisons =
                workers.map(columns.size(), j -> Comparison.of(columns.get(j), study, arms, firstHalf));
        List<String> different = new ArrayList<>();
        double[] index = new double[treatment.length];
        for (int j = 0; j < columns.size(); j++) {
            Column column = columns.get(j);
            Comparison comparison = comparisons.get(j);
            if (comparison.z() > critical) {
                different.add(Words.quoted(column.name()));
            }
            Arrays.setAll(index, row -> index[row] + comparison.loading() * (column.get(row) - comparison.mean()));
        }
        if (!different.isEmpty()
                || Contrast.ofMeans(study, index).z(Sides.of(treated, halves.inside(1)))
                        > Normal.quantile(1 - FALSE_ALARMS / 2)) {
            journal.warn("The treatment can be predicted from the covariates"
                    + (different.isEmpty() ? "" : " (" + Words.list(different) + ")")
                    + ", which should not happen in a randomised trial. If it was not randomised, add --observational; if"
                    + " whole groups were, add --cluster; if a column was measured after treatment, --exclude it.");
        }
    }
}
