package dev.cdt.engine.design;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Beta;

/** A trial that was randomised within strata: sites, blocks or pairs. Each has the control and another arm. */
public final class Strata {
    /** Smaller strata, on average, say too little to be a covariate unless the user asks. */
    public static final int ROWS_OF_A_COVARIATE = 20;

    /** A study that has only some of its strata's rows is told of the others in these columns, which no file can have. */
    private static final String ID = "\0stratum";

    private static final String WEIGHT_OF_ARM = "\0stratum's arm ";

    private Strata() {}

    /** Some rows in their strata, with each row's stratum's whole weight in each arm. */
    static Study withTotals(Study study, int[] ids, List<double[]> weights) {
        Stream<Column> totals = IntStream.range(0, weights.size())
                .mapToObj(arm -> Column.numeric(WEIGHT_OF_ARM + arm, weights.get(arm)));
        return study.withStrata(ids)
                .withAuxiliary(Table.of(Stream.concat(
                                Stream.of(Column.numeric(
                                        ID, Arrays.stream(ids).asDoubleStream().toArray())),
                                totals)
                        .toList()));
    }

    /**
     * A sample as a study of its own: without the strata in which it lacks an arm, and with its own shares in the others. The
     * checks rest on the balance that this gives.
     */
    public static Cohort alone(Cohort sample) {
        Study study = sample.study();
        if (!hasTotals(study)) {
            return sample;
        }
        int[] strata = study.strata();
        double[][] counts = totals(study, Vectors.ones(strata.length));
        int[] rows = Vectors.rowsWhere(strata.length, row -> counts[0][strata[row]] > 0 && counts[1][strata[row]] > 0);
        if (2 * rows.length < strata.length) {
            return sample;
        }
        Cohort part = sample.select(rows);
        Table auxiliary = part.study().auxiliary();
        return part.withStudy(part.study()
                .withAuxiliary(auxiliary.withColumns(auxiliary.columns().stream()
                        .filter(column -> !column.name().startsWith(ID))
                        .toList())));
    }

    /** Each row's stratum, by a number that any other part of the same rows has for it too. */
    public static int[] ids(Study study) {
        return hasTotals(study)
                ? Arrays.stream(study.auxiliary().column(ID).toArray())
                        .mapToInt(id -> (int) id)
                        .toArray()
                : study.strata();
    }

    /** The rows of an arm and of the control, in the strata that have that arm. */
    static int[] rowsOf(Study study, int[] arms, int arm) {
        int[] strata = study.strata();
        BitSet having = new BitSet();
        double[] weights =
                hasTotals(study) ? weightOfArm(study, arm) : Vectors.of(arms.length, row -> arms[row] == arm ? 1 : 0);
        IntStream.range(0, arms.length).filter(row -> weights[row] > 0).forEach(row -> having.set(strata[row]));
        return Vectors.rowsWhere(
                arms.length,
                row -> (arms[row] == 0 || arms[row] == arm) && (!study.isStratified() || having.get(strata[row])));
    }

    /** Those rows, once they have forgotten their strata's other arms. */
    static Study ofContrast(Study rows, int arm) {
        if (!hasTotals(rows)) {
            return rows;
        }
        Stream<Column> others = rows.auxiliary().columns().stream()
                .filter(column -> !column.name().startsWith(WEIGHT_OF_ARM));
        Stream<Column> own = Stream.of(
                rows.auxiliary().column(WEIGHT_OF_ARM + 0), Column.numeric(WEIGHT_OF_ARM + 1, weightOfArm(rows, arm)));
        return rows.withAuxiliary(Table.of(Stream.concat(others, own).toList()));
    }

    /** For each row of any arm, one arm's share of its own and the control's rows in that row's stratum; 0 if that lacks the arm. */
    public static double[] shares(Study study, int[] arms, int arm) {
        if (hasTotals(study)) {
            return shares(ofContrast(study, arm));
        }
        int[] strata = study.strata();
        int[] own = rowsOf(study, arms, arm);
        double[] byStratum = new double[Arrays.stream(strata).max().orElseThrow() + 1];
        Vectors.scatter(
                shares(study.select(own)),
                Arrays.stream(own).map(row -> strata[row]).toArray(),
                byStratum);
        return Vectors.select(byStratum, strata);
    }

    private static boolean hasTotals(Study study) {
        return study.auxiliary().has(ID);
    }

    private static double[] weightOfArm(Study study, int arm) {
        return study.auxiliary().column(WEIGHT_OF_ARM + arm).toArray();
    }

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
        if (hasTotals(study)) {
            double[] control = weightOfArm(study, 0);
            double[] treated = IntStream.iterate(1, arm -> study.auxiliary().has(WEIGHT_OF_ARM + arm), arm -> arm + 1)
                    .mapToObj(arm -> weightOfArm(study, arm))
                    .reduce(Vectors::plus)
                    .orElseThrow();
            return Vectors.of(control.length, row -> treated[row] / (control[row] + treated[row]));
        }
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
