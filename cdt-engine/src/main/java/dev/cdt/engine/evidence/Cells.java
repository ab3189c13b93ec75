package dev.cdt.engine.evidence;

import dev.cdt.learn.rules.Sides;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** Two sides' rows, by arm. Cells are numbered through the left side's arms, and then the right side's. */
public final class Cells {
    /** One row of a cell. */
    interface Visitor {
        /**
         * Takes a row.
         *
         * @param share its share of the cell's weight
         * @param deviation its value less the cell's mean
         */
        void visit(int row, int cell, double share, double deviation);
    }

    /** A cluster's share of each cell's weight, and of the error in each cell's mean. */
    public static final class Cluster {
        public final double[] shares;
        public final double[] errors;

        Cluster(int cells) {
            shares = new double[cells];
            errors = new double[cells];
        }
    }

    final int armCount;

    private final double[] values;
    private final double[] weights;
    private final int[][] rows;
    private final Moments[] moments;

    /** Takes each row's arm, counted from 0. */
    public Cells(double[] values, double[] weights, double[] arms, int armCount, Sides sides) {
        this.values = values;
        this.weights = weights;
        this.armCount = armCount;
        this.rows = new int[2 * armCount][];
        Arrays.setAll(rows, cell -> inArm(cell < armCount ? sides.left() : sides.right(), arms, cell % armCount));
        this.moments =
                Arrays.stream(rows).map(own -> Moments.of(values, weights, own)).toArray(Moments[]::new);
    }

    public static int[] inArm(int[] rows, double[] arms, int arm) {
        int[] own = new int[rows.length];
        int count = 0;
        for (int row : rows) {
            own[count] = row;
            // The sign bit takes the place of a branch that a coin would decide.
            count += (((int) arms[row] ^ arm) - 1) >>> 31;
        }
        return Arrays.copyOf(own, count);
    }

    /** How a cell's mean counts in the contrast. The last arm on the left is positive. */
    public static int sign(int cell, int armCount) {
        return (cell < armCount) == (cell % armCount == armCount - 1) ? 1 : -1;
    }

    public int sign(int cell) {
        return sign(cell, armCount);
    }

    public int count() {
        return moments.length;
    }

    public Moments get(int cell) {
        return moments[cell];
    }

    public int fewestRows() {
        return Arrays.stream(rows).mapToInt(own -> own.length).min().orElse(0);
    }

    public double contrast() {
        double contrast = 0;
        for (int cell = 0; cell < moments.length; cell++) {
            contrast += sign(cell) * moments[cell].mean();
        }
        return contrast;
    }

    public void forEachRow(Visitor visitor) {
        for (int cell = 0; cell < rows.length; cell++) {
            for (int row : rows[cell]) {
                visitor.visit(row, cell, weights[row] / moments[cell].weight(), values[row] - moments[cell].mean());
            }
        }
    }

    public Collection<Cluster> byCluster(int[] clusters) {
        Map<Integer, Cluster> units = new LinkedHashMap<>();
        forEachRow((row, cell, share, deviation) -> {
            Cluster cluster = units.computeIfAbsent(clusters[row], id -> new Cluster(count()));
            cluster.shares[cell] += share;
            cluster.errors[cell] += share * deviation;
        });
        return units.values();
    }
}
