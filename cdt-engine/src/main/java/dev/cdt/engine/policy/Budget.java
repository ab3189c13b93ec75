package dev.cdt.engine.policy;

import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a policy may spend, and on whom. Spending is counted over all used rows, as a share of what it would cost to give
 * them all the dearest arm. If every arm is free, it counts people.
 */
final class Budget {
    private static final double ROUNDING = 1e-9;

    /** All used rows, with every outcome set to 0. */
    final Study design;

    final int[] trainingRows;

    /** By action, each used row's. */
    final List<double[]> spending;

    /** Infinite if there is no budget. */
    final double limit;

    private final double dearest;

    Budget(Study design, int[] trainingRows, List<double[]> costs, @Nullable Double limit) {
        this.design = design;
        this.trainingRows = trainingRows;
        this.limit = limit == null ? Double.POSITIVE_INFINITY : limit;
        this.dearest = costs.stream()
                .mapToDouble(cost -> Vectors.mean(cost, design.weights()))
                .max()
                .orElseThrow();
        this.spending = asSpending(costs);
    }

    private Budget(Budget whole, double limit) {
        this.design = whole.design;
        this.trainingRows = whole.trainingRows;
        this.dearest = whole.dearest;
        this.spending = whole.spending;
        this.limit = limit;
    }

    /** For rows that are a sample of those whom the budget must cover. It keeps back three standard errors of their spending. */
    Budget ofSample() {
        if (limit >= 1) {
            return this;
        }
        int[] clusters = design.clusters();
        double[] weights = design.weights();
        double[] most = new double[design.clusterCount()];
        for (int row = 0; row < weights.length; row++) {
            int at = row;
            most[clusters[row]] += weights[row]
                    * spending.stream().mapToDouble(arm -> arm[at]).max().orElseThrow();
        }
        double error =
                Math.sqrt(limit * (1 - limit) * Vectors.dot(most, most)) / Vectors.sum(weights, 0, weights.length);
        return new Budget(this, Math.max(0, limit - 3 * error));
    }

    boolean allows(double spent) {
        return spent <= limit + ROUNDING;
    }

    /** Costs by action, in the unit of spending. */
    List<double[]> asSpending(List<double[]> costs) {
        return IntStream.range(0, costs.size())
                .mapToObj(arm -> Vectors.of(
                        costs.get(arm).length, row -> dearest > 0 ? costs.get(arm)[row] / dearest : Math.min(1, arm)))
                .toList();
    }
}
