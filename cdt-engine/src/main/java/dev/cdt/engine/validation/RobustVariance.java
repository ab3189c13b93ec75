package dev.cdt.engine.validation;

import dev.cdt.engine.run.Vectors;
import java.util.Arrays;
import java.util.Collection;

/** A contrast's HC2 or CR2 variance, with degrees of freedom from each cell's effective number of units. */
final class RobustVariance {
    private final double[] variances;
    private final double[] shareSquares;
    private double variance;
    private int units;

    private RobustVariance(Cells cells) {
        variances = new double[cells.count()];
        shareSquares = new double[cells.count()];
    }

    static Variance ofRows(Cells cells) {
        RobustVariance sums = new RobustVariance(cells);
        cells.forEachRow((row, cell, share, deviation) -> sums.addUnit(sums.addPart(cell, share, share * deviation)));
        return sums.total();
    }

    static Variance ofClusters(Cells cells, Collection<Cells.Cluster> clusters) {
        RobustVariance sums = new RobustVariance(cells);
        for (Cells.Cluster cluster : clusters) {
            double error = 0;
            for (int cell = 0; cell < cells.count(); cell++) {
                error += cells.sign(cell) * sums.addPart(cell, cluster.shares[cell], cluster.errors[cell]);
            }
            sums.addUnit(error);
        }
        return sums.total();
    }

    /** Adds a unit's part in one cell, and returns its error corrected for its leverage. */
    private double addPart(int cell, double share, double error) {
        double corrected = error / Math.sqrt(Math.max(1e-9, 1 - share));
        variances[cell] += corrected * corrected;
        shareSquares[cell] += share * share;
        return corrected;
    }

    private void addUnit(double error) {
        variance += error * error;
        units++;
    }

    private Variance total() {
        double[] degrees = Vectors.of(shareSquares.length, cell -> 1 / shareSquares[cell] - 1);
        // A cell that lies in one cluster says nothing of its own variance.
        boolean known = Arrays.stream(degrees).allMatch(each -> each > 1e-9);
        return new Variance(
                known ? variance : Double.POSITIVE_INFINITY,
                Math.min(units - 1, Variance.satterthwaite(variances, degrees)));
    }
}
