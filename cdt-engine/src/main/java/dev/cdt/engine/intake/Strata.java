package dev.cdt.engine.intake;

import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A trial that was randomised within strata: sites, blocks or pairs. Each has both arms. */
public final class Strata {
    /** Smaller strata, on average, say too little to be a covariate unless the user asks. */
    static final int ROWS_OF_A_COVARIATE = 20;

    private Strata() {}

    /** A stratum with one row in an arm has no variance of its own, so it is kept whole, as a cluster. */
    static Study apply(Study study, int[] ids, double[] arms) {
        int[][] counts = counts(ids, arms);
        IntPredicate whole = row -> Arrays.stream(counts).anyMatch(arm -> arm[ids[row]] == 1);
        Study stratified = study.withStrata(ids);
        return IntStream.range(0, ids.length).noneMatch(whole)
                ? stratified
                : stratified.withClusters(IntStream.range(0, ids.length)
                        .map(row -> whole.test(row) ? -1 - ids[row] : row)
                        .toArray());
    }

    static boolean makeACovariate(Study study) {
        return Arrays.stream(study.strata()).distinct().count() * ROWS_OF_A_COVARIATE <= study.rowCount();
    }

    /** Each row's propensity: the treated share of its stratum. */
    public static double[] shares(Study study) {
        int[] ids = study.strata();
        int[][] counts = counts(ids, study.treatment());
        return Vectors.of(
                ids.length, row -> (double) counts[1][ids[row]] / (counts[0][ids[row]] + counts[1][ids[row]]));
    }

    /** All of a study's rows, weighted so that each stratum counts alike in both arms. Without strata, as they are. */
    public static Study levelled(Study study) {
        return study.isStratified() ? levelled(study, shares(study)) : study;
    }

    /** Some rows, each weighted by the inverse of its chance of the arm that it is in. */
    public static Study levelled(Study study, double[] shares) {
        double[] treatment = study.treatment();
        double[] weights = study.weights();
        return study.withWeights(
                Vectors.of(shares.length, row -> weights[row] / (treatment[row] == 1 ? shares[row] : 1 - shares[row])));
    }

    /** By arm and stratum. */
    static int[][] counts(int[] ids, double[] treatment) {
        int[][] counts =
                new int[1 + (int) Math.max(1, Arrays.stream(treatment).max().orElse(1))]
                        [Arrays.stream(ids).max().orElse(0) + 1];
        IntStream.range(0, ids.length).forEach(row -> counts[(int) treatment[row]][ids[row]]++);
        return counts;
    }
}
