package dev.cdt.api.data;

import dev.cdt.api.Seed;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rows of an experiment or observational study, each with covariates, a treatment and an outcome. Immutable; arrays go
 * in and come out as copies, so fetch one before a loop, not inside it.
 */
public final class Study {
    private final Sample sample;
    private final double[] treatment;
    private final Table auxiliary;

    private Study(Sample sample, double[] treatment, Table auxiliary) {
        this.sample = sample;
        this.treatment = treatment;
        this.auxiliary = auxiliary;
    }

    /**
     * Rows of equal weight, each a cluster of its own.
     *
     * @param treatment 1 for treated, 0 for control
     * @param outcome finite, in any unit
     */
    public static Study of(Table covariates, double[] treatment, double[] outcome) {
        return new Study(
                Sample.of(covariates, outcome),
                Rows.checked("treatments", treatment, covariates.rowCount(), arm -> arm == 0 || arm == 1, "0 or 1"),
                covariates.withColumns(List.of()));
    }

    public Study withCovariates(Table replacement) {
        return new Study(sample.withCovariates(replacement), treatment, auxiliary);
    }

    public Study withOutcome(double[] replacement) {
        return new Study(sample.withTarget(replacement), treatment, auxiliary);
    }

    /** See {@link Sample#withWeights}. */
    public Study withWeights(double[] weights) {
        return new Study(sample.withWeights(weights), treatment, auxiliary);
    }

    /** See {@link Sample#withClusters}. */
    public Study withClusters(int[] ids) {
        return new Study(sample.withClusters(ids), treatment, auxiliary);
    }

    public Study withAuxiliary(Table columns) {
        Rows.requireLength("auxiliary rows", columns.rowCount(), rowCount());
        return new Study(sample, treatment, columns);
    }

    public int rowCount() {
        return sample.rowCount();
    }

    public Table covariates() {
        return sample.covariates();
    }

    /** 1 for treated, 0 for control. */
    public double[] treatment() {
        return treatment.clone();
    }

    /** The treated rows, in increasing order, for {@link #select}. */
    public int[] treatedRows() {
        return rowsIn(1);
    }

    /** The control rows, in increasing order, for {@link #select}. */
    public int[] controlRows() {
        return rowsIn(0);
    }

    public double[] outcome() {
        return sample.target();
    }

    public boolean isWeighted() {
        return sample.isWeighted();
    }

    /** See {@link Sample#weights}. */
    public double[] weights() {
        return sample.weights();
    }

    public boolean isClustered() {
        return sample.isClustered();
    }

    /** See {@link Sample#clusters}. */
    public int[] clusters() {
        return sample.clusters();
    }

    public int clusterCount() {
        return sample.clusterCount();
    }

    /** Columns that are not covariates, which plugins asked for by a column option. */
    public Table auxiliary() {
        return auxiliary;
    }

    /** The problem of predicting {@code target} from these covariates, with these weights and clusters. */
    public Sample sample(double[] target) {
        return sample.withTarget(target);
    }

    /** The given rows, in that order; they may repeat. */
    public Study select(int[] rows) {
        return new Study(sample.select(rows), Rows.select(treatment, rows), auxiliary.select(rows));
    }

    /** Deals the rows at random into at most {@code count} folds, keeping clusters whole and arms evenly spread. */
    public Folds folds(int count, Seed seed) {
        int[] clusters = clusters();
        double[] treatedShare = new double[clusterCount()];
        int[] sizes = new int[treatedShare.length];
        for (int row = 0; row < clusters.length; row++) {
            treatedShare[clusters[row]] += treatment[row];
            sizes[clusters[row]]++;
        }
        Arrays.setAll(treatedShare, cluster -> treatedShare[cluster] / sizes[cluster]);
        return Folds.deal(clusters, treatedShare, count, seed);
    }

    private int[] rowsIn(int arm) {
        return IntStream.range(0, treatment.length)
                .filter(row -> treatment[row] == arm)
                .toArray();
    }
}
