package dev.cdt.engine.discovery;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Residuals;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SplitTree;
import java.util.Arrays;
import java.util.List;

/**
 * Moves one threshold to where it best separates the subgroups on its two sides. It was placed before the splits below
 * it, and saw only its step's average height.
 */
final class ThresholdMove {
    /** A threshold stays unless moving it gains this much log-likelihood. */
    private static final double WORTH_A_MOVE = 1;

    private final Residuals.Rows all;
    private final Column column;
    private final SplitCandidates line;
    private final Condition condition;
    private final int current;

    /** Each leaf's own rows, and by side the leaf that each of the line's rows would reach there. */
    private final List<int[]> leaves;

    private final int[][] reached;
    private final double worth;

    ThresholdMove(SplitTree node, Table table, int[] rows, LeastSize leastSize) {
        all = leastSize.all();
        condition = node.condition();
        column = table.column(condition.feature());
        List<SplitCandidates> lines = SplitCandidates.ofNumbers(column, rows, leastSize);
        line = lines.get(condition.missing() ? lines.size() - 1 : 0);
        current = Sides.of(condition, table, rows).left().length;
        leaves = node.route(table, rows);
        reached = new int[][] {
            reached(node.left(), table, rows, 0),
            reached(node.right(), table, rows, node.left().leafCount())
        };
        double squares = 0;
        for (int[] leaf : leaves) {
            double[] means = all.means(all.values(), leaf);
            for (int row : leaf) {
                squares += loss(all.values(), row, means);
            }
        }
        worth = 2 * WORTH_A_MOVE * squares / rows.length;
    }

    /** The cut of least squared error about each arm's mean in each leaf. */
    Condition best(double[] values) {
        double[][] means = leaves.stream().map(leaf -> all.means(values, leaf)).toArray(double[][]::new);
        double saved = 0;
        double atCurrent = 0;
        double most = Double.NEGATIVE_INFINITY;
        int best = current;
        for (int cut = 1; cut < line.order().length; cut++) {
            int row = line.order()[cut - 1];
            saved += loss(values, row, means[reached[1][cut - 1]]) - loss(values, row, means[reached[0][cut - 1]]);
            atCurrent = cut == current ? saved : atCurrent;
            if (saved > most && line.open().get(cut) && !column.isMissing(line.order()[cut])) {
                most = saved;
                best = cut;
            }
        }
        return most - atCurrent > worth ? line.condition().apply(best) : condition;
    }

    private double loss(double[] values, int row, double[] means) {
        double error = values[row] - means[all.arms()[row]];
        return all.weights()[row] * error * error;
    }

    private int[] reached(SplitTree branch, Table table, int[] rows, int firstLeaf) {
        int[] leafOfRow = branch.leafOfRow(table, rows);
        return Arrays.stream(line.order())
                .map(row -> firstLeaf + leafOfRow[row])
                .toArray();
    }
}
