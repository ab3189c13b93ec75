package dev.cdt.engine.evidence;

import dev.cdt.api.sums.RobustSums;
import dev.cdt.api.sums.Welch;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.Collection;

/** A contrast's HC2 or CR2 variance, with degrees of freedom from each cell's effective number of units. */
public final class RobustVariance {
    private final RobustSums sums;
    private final double[] shareSquares;

    private int units;

    private RobustVariance(Cells cells) {
        sums = new RobustSums(cells.count());
        shareSquares = new double[cells.count()];
    }

    public static Variance ofRows(Cells cells) {
        RobustVariance variance = new RobustVariance(cells);
        cells.forEachRow((row, cell, share, deviation) -> {
            variance.addPart(cell, 1, share * deviation, share);
            variance.endUnit();
        });
        return variance.total();
    }

    public static Variance ofClusters(Cells cells, Collection<Cells.Cluster> clusters) {
        RobustVariance variance = new RobustVariance(cells);
        for (Cells.Cluster cluster : clusters) {
            for (int cell = 0; cell < cells.count(); cell++) {
                variance.addPart(cell, cells.sign(cell), cluster.errors[cell], cluster.shares[cell]);
            }
            variance.endUnit();
        }
        return variance.total();
    }

    private void addPart(int cell, int sign, double error, double share) {
        sums.addPart(cell, sign, error, share);
        shareSquares[cell] += share * share;
    }

    private void endUnit() {
        sums.endUnit();
        units++;
    }

    private Variance total() {
        double[] degrees = Vectors.of(shareSquares.length, cell -> 1 / shareSquares[cell] - 1);
        // A cell that lies in one cluster says nothing of its own variance.
        boolean known = Arrays.stream(degrees).allMatch(each -> each > 1e-9);
        return new Variance(
                known ? sums.contrastVariance() : Double.POSITIVE_INFINITY,
                Math.min(units - 1, Welch.degrees(sums.variances(), degrees)));
    }
}
