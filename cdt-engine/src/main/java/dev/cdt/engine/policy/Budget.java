package dev.cdt.engine.policy;

import dev.cdt.api.data.Study;
import dev.cdt.engine.estimand.MeanScore;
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

    /** The same, before any was kept back. */
    private final double stated;

    private final double dearest;

    Budget(Study design, int[] trainingRows, List<double[]> costs, @Nullable Double limit) {
        this.design = design;
        this.trainingRows = trainingRows;
        this.limit = limit == null ? Double.POSITIVE_INFINITY : limit;
        this.stated = this.limit;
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
        this.stated = whole.stated;
    }

    /** With a share kept back. The single action, whose cost is no finding of these rows, still has it all. */
    Budget less(double margin) {
        return new Budget(this, Math.max(0, limit - margin));
    }

    /** The standard error of what some actions spend, if these rows are a sample of so many. */
    double error(int[] actionOfRow, long allRows) {
        double[] spent = Vectors.of(actionOfRow.length, row -> spending.get(actionOfRow[row])[row]);
        return MeanScore.of(design, spent).standardError() * Math.sqrt(1 - (double) spent.length / allRows);
    }

    /** The share of the people whom the stated budget pays for, if all of them would spend so much. */
    double share(double spent) {
        return spent <= stated + ROUNDING ? 1 : stated / spent;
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
