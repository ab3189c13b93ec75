package dev.cdt.engine.design;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Beta;

/** A trial that was randomised within strata: sites, blocks or pairs. Each has the control and another arm. */
public final class Strata {
    /** Smaller strata, on average, say too little to be a covariate unless the user asks. */
    public static final int ROWS_OF_A_COVARIATE = 20;

    private Strata() {}

    /** Each row's stratum: one for each combination of these columns' values, and -1 where any is missing. */
    public static int[] crossed(Table table, List<String> columns) {
        int[] ids = new int[table.rowCount()];
        for (String name : columns) {
            Column column = table.column(name).asCategorical();
            long[] keys = IntStream.range(0, ids.length)
                    .mapToLong(row -> ids[row] < 0 || column.isMissing(row)
                            ? -1
                            : (long) ids[row] * column.levels().size() + (long) column.get(row))
                    .toArray();
            long[] distinct = Arrays.stream(keys)
                    .filter(key -> key >= 0)
                    .distinct()
                    .sorted()
                    .toArray();
            Arrays.setAll(ids, row -> keys[row] < 0 ? -1 : Arrays.binarySearch(distinct, keys[row]));
        }
        return ids;
    }

    /** A stratum with one cluster in an arm has no variance of its own, so it is kept whole, as one cluster. */
    public static Study withClusters(Study study, int[] clusters, int[] arms) {
        if (!study.isStratified()) {
            return study.withClusters(clusters);
        }
        int[] strata = study.strata();
        int width = Arrays.stream(arms).max().orElse(0) + 1;
        int[] first = new int[width * (Arrays.stream(strata).max().orElse(0) + 1)];
        boolean[] several = new boolean[first.length];
        Arrays.fill(first, -1);
        for (int row = 0; row < strata.length; row++) {
            int cell = strata[row] * width + arms[row];
            first[cell] = first[cell] < 0 ? clusters[row] : first[cell];
            several[cell] |= first[cell] != clusters[row];
        }
        IntPredicate whole = stratum -> IntStream.range(stratum * width, (stratum + 1) * width)
                .anyMatch(cell -> first[cell] >= 0 && !several[cell]);
        // A cluster that spans strata, as a person seen in several periods does, must not be divided among them.
        int[] home = new int[Arrays.stream(clusters).max().orElse(0) + 1];
        IntStream.range(0, strata.length).forEach(row -> home[clusters[row]] = strata[row]);
        boolean nested = IntStream.range(0, strata.length).allMatch(row -> home[clusters[row]] == strata[row]);
        return study.withClusters(IntStream.range(0, strata.length)
                .map(row -> nested && whole.test(strata[row]) ? -1 - strata[row] : clusters[row])
                .toArray());
    }

    /** Each row is its own unit, unless its stratum must be kept whole. */
    static Study withoutClusters(Study study, int[] arms) {
        return Optional.of(study)
                .filter(Study::isStratified)
                .map(rows -> withClusters(rows, Vectors.allRows(arms.length), arms))
                .filter(rows -> rows.clusterCount() < arms.length)
                .orElse(study);
    }

    public static boolean makeACovariate(Study study) {
        return Arrays.stream(study.strata()).distinct().count() * ROWS_OF_A_COVARIATE <= study.rowCount();
    }

    /**
     * Each row's propensity: the treated share of its stratum. Weights may allow for that share already, as inverse
     * propensities and matching weights do, so it is a share of the weight. In small strata that would undo sampling weights,
     * so there it is a share of the rows unless the weights depend on the arm.
     */
    public static double[] shares(Study study) {
        int[] ids = study.strata();
        double[] weights = study.isWeighted() && (makeACovariate(study) || weightsFollowTheArm(study))
                ? study.weights()
                : Vectors.ones(ids.length);
        double[][] totals = totals(study, weights);
        return Vectors.of(ids.length, row -> totals[1][ids[row]] / (totals[0][ids[row]] + totals[1][ids[row]]));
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

    /** The F test of the log weights' means between the arms of each stratum. */
    private static boolean weightsFollowTheArm(Study study) {
        int[] ids = study.strata();
        double[] treatment = study.treatment();
        double[] logs = Arrays.stream(study.weights()).map(StrictMath::log).toArray();
        double[][] counts = totals(study, Vectors.ones(ids.length));
        double[][] sums = totals(study, logs);
        double between = 0;
        double within = 0;
        for (int row = 0; row < ids.length; row++) {
            int id = ids[row];
            double cell = sums[(int) treatment[row]][id] / counts[(int) treatment[row]][id];
            between += Math.pow(cell - (sums[0][id] + sums[1][id]) / (counts[0][id] + counts[1][id]), 2);
            within += Math.pow(logs[row] - cell, 2);
        }
        double strata = (double) Arrays.stream(ids).distinct().count();
        return between > 1e-12
                && ids.length > 2 * strata
                && Beta.regularizedBeta(within / (within + between), (ids.length - 2 * strata) / 2, strata / 2) < 0.001;
    }

    /** By arm and stratum. */
    private static double[][] totals(Study study, double[] values) {
        int[] ids = study.strata();
        double[] treatment = study.treatment();
        double[][] totals = new double[2][Arrays.stream(ids).max().orElse(0) + 1];
        IntStream.range(0, ids.length).forEach(row -> totals[(int) treatment[row]][ids[row]] += values[row]);
        return totals;
    }
}
