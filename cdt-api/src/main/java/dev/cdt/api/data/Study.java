package dev.cdt.api.data;

import dev.cdt.api.Seed;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows of an experiment or observational study, each with covariates, a treatment and an outcome. Immutable; arrays go
 * in and come out as copies, so fetch one before a loop, not inside it.
 */
public final class Study {
    private final Sample sample;
    private final double[] treatment;
    private final Table auxiliary;
    private final int @Nullable [] strata;

    private Study(Sample sample, double[] treatment, Table auxiliary, int @Nullable [] strata) {
        this.strata = strata;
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
                covariates.withColumns(List.of()),
                null);
    }

    public Study withCovariates(Table replacement) {
        return new Study(sample.withCovariates(replacement), treatment, auxiliary, strata);
    }

    public Study withOutcome(double[] replacement) {
        return new Study(sample.withTarget(replacement), treatment, auxiliary, strata);
    }

    /** See {@link Sample#withWeights}. */
    public Study withWeights(double[] weights) {
        return new Study(sample.withWeights(weights), treatment, auxiliary, strata);
    }

    /** See {@link Sample#withClusters}. */
    public Study withClusters(int[] ids) {
        return new Study(sample.withClusters(ids), treatment, auxiliary, strata);
    }

    /** The same rows, randomised within strata: rows with equal ids, which are 0 or more. */
    public Study withStrata(int[] ids) {
        Rows.requireLength("stratum ids", ids.length, rowCount());
        if (Arrays.stream(ids).anyMatch(id -> id < 0)) {
            throw new IllegalArgumentException("A stratum's id cannot be negative.");
        }
        return new Study(sample, treatment, auxiliary, ids.clone());
    }

    public Study withAuxiliary(Table columns) {
        Rows.requireLength("auxiliary rows", columns.rowCount(), rowCount());
        return new Study(sample, treatment, columns, strata);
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

    public boolean isStratified() {
        return strata != null;
    }

    /** Each row's stratum; all 0 unless {@link #isStratified()}. */
    public int[] strata() {
        return strata == null ? new int[rowCount()] : strata.clone();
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
        int[] ids = strata;
        return new Study(
                sample.select(rows),
                Rows.select(treatment, rows),
                auxiliary.select(rows),
                ids == null ? null : Arrays.stream(rows).map(row -> ids[row]).toArray());
    }

    /** Deals the rows at random into at most {@code count} folds, keeping clusters whole and arms and strata evenly spread. */
    public Folds folds(int count, Seed seed) {
        int[] clusters = clusters();
        double[] treatedShare = new double[clusterCount()];
        int[] sizes = new int[treatedShare.length];
        int[] stratumOfRow = strata();
        int[] stratum = new int[sizes.length];
        for (int row = 0; row < clusters.length; row++) {
            treatedShare[clusters[row]] += treatment[row];
            sizes[clusters[row]]++;
            stratum[clusters[row]] = stratumOfRow[row];
        }
        // Counted as the share that is not in the first row's arm, so that swapping the arms deals the same folds.
        boolean swapped = treatment.length > 0 && treatment[0] == 1;
        Arrays.setAll(
                treatedShare,
                cluster -> (swapped ? sizes[cluster] - treatedShare[cluster] : treatedShare[cluster]) / sizes[cluster]);
        // One arm's clusters, the mixed ones and the other arm's. A mixed one may be a whole stratum, so those go
        // together.
        long[] kinds = new long[sizes.length];
        Arrays.setAll(
                kinds,
                cluster -> treatedShare[cluster] % 1 > 0
                        ? 1L << 32
                        : ((long) treatedShare[cluster] << 33) + stratum[cluster]);
        return Folds.deal(clusters, kinds, count, seed);
    }

    private int[] rowsIn(int arm) {
        return IntStream.range(0, treatment.length)
                .filter(row -> treatment[row] == arm)
                .toArray();
    }
}
