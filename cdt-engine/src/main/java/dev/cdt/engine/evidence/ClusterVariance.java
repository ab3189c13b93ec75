package dev.cdt.engine.evidence;

import dev.cdt.api.sums.RobustSums;
import dev.cdt.engine.estimand.StudentT;
import java.util.function.IntToDoubleFunction;

/** The variance of the difference between the arms' slopes on a shape, where rows are clustered. */
final class ClusterVariance {
    private static final double FEWEST_TO_FIT = 3;

    private final Residuals residuals;
    private final int[] rows;
    private final IntToDoubleFunction loading;

    /**
     * Takes one shape.
     *
     * @param rows with each cluster's next to each other
     * @param loading what a row's term is multiplied by in that difference
     */
    ClusterVariance(Residuals residuals, int[] rows, IntToDoubleFunction loading) {
        this.residuals = residuals;
        this.rows = rows;
        this.loading = loading;
    }

    /**
     * The terms are not refitted by the shape, which keeps the test cautious with few clusters. But the signal then counts
     * as noise, and k clusters can never show more than √k standard errors. So where it is most of that variance, the
     * variance about the slopes may stand in.
     *
     * @param pooled the variance if the rows were independent
     */
    double of(double pooled) {
        double variance = 0;
        double total = 0;
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            sum += loading.applyAsDouble(rows[i]) * residuals.terms[rows[i]];
            if (endsCluster(i)) {
                variance += sum * sum;
                total += sum;
                sum = 0;
            }
        }
        // A deviate below 2 is no evidence either way.
        double refitted = total * total > 4 * variance ? aboutSlopes(pooled) : variance;
        return refitted < variance / 2 ? refitted : variance;
    }

    /** The larger of CR2, widened as for a t test, and the pooled variance times the design effect in all these rows. */
    private double aboutSlopes(double pooled) {
        int[] arms = residuals.rows().arms();
        double[] weights = residuals.rows().weights();
        double[] slopes = new double[2];
        double[] squares = new double[2];
        for (int row : rows) {
            double load = loading.applyAsDouble(row);
            slopes[arms[row]] += load * residuals.terms[row];
            squares[arms[row]] += load * load * weights[row];
        }
        RobustSums robust = new RobustSums(2);
        double[] errors = new double[2];
        double[] leverages = new double[2];
        double[] concentrations = new double[2];
        double sum = 0;
        double byCluster = 0;
        double byRow = 0;
        for (int i = 0; i < rows.length; i++) {
            int row = rows[i];
            int arm = arms[row];
            double load = loading.applyAsDouble(row);
            double left = residuals.terms[row] - weights[row] * load * slopes[arm] / squares[arm];
            errors[arm] += load * left;
            leverages[arm] += load * load * weights[row] / squares[arm];
            sum += left;
            byRow += left * left;
            if (endsCluster(i)) {
                for (int own = 0; own < 2; own++) {
                    robust.addPart(own, 1, errors[own], leverages[own]);
                    concentrations[own] += leverages[own] * leverages[own];
                    errors[own] = 0;
                    leverages[own] = 0;
                }
                robust.endUnit();
                byCluster += sum * sum;
                sum = 0;
            }
        }
        double units = 1 / Math.max(concentrations[0], concentrations[1]);
        if (!(units > FEWEST_TO_FIT && robust.contrastVariance() > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double difference = slopes[0] + slopes[1];
        double deviate = StudentT.toNormal(difference / Math.sqrt(robust.contrastVariance()), units - 1);
        return Math.max(difference * difference / (deviate * deviate), pooled * byCluster / byRow);
    }

    private boolean endsCluster(int i) {
        int[] clusters = residuals.rows().clusters();
        return i + 1 == rows.length || clusters[rows[i + 1]] != clusters[rows[i]];
    }
}
