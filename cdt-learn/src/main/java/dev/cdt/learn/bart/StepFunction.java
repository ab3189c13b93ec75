package dev.cdt.learn.bart;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A sum of trees over many draws, as one value for each distinct leaf region. Its size does not depend on the rows.
 * Build it on one thread; then any may read it.
 */
final class StepFunction implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int BLOCK = 4096;

    /** One side of a threshold. */
    private record Side(int column, double threshold, boolean below) implements Serializable {
        long[] rows(double[] values, int first, int count) {
            long[] mask = new long[Cuts.words(count)];
            for (int i = 0; i < count; i++) {
                mask[i / Long.SIZE] |= ((values[first + i] <= threshold) == below ? 1L : 0L) << i;
            }
            return mask;
        }
    }

    private final Map<List<Side>, Double> values = new LinkedHashMap<>();

    void add(Node leaf, Cuts cuts, double value) {
        List<Side> region = new ArrayList<>(leaf.depth);
        for (Node node = leaf; !node.isRoot(); node = node.parent) {
            Node split = node.parent;
            region.add(new Side(cuts.column(split.axis), cuts.threshold(split.axis, split.cut), node.isBelowParent()));
        }
        values.merge(region, value, Double::sum);
    }

    void add(StepFunction other, double factor) {
        other.values.forEach((region, value) -> values.merge(region, factor * value, Double::sum));
    }

    double[] at(Table covariates, Workers workers) {
        double[][] columns = covariates.columns().stream().map(Column::toArray).toArray(double[][]::new);
        double[] sums = new double[covariates.rowCount()];
        for (int first = 0; first < sums.length; first += BLOCK) {
            workers.checkCancelled();
            addBlock(columns, first, Math.min(BLOCK, sums.length - first), sums);
        }
        return sums;
    }

    /** Many regions share a side, so each side's rows are found once, as a bit set. */
    private void addBlock(double[][] columns, int first, int count, double[] sums) {
        Map<Side, long[]> masks = new HashMap<>();
        long[] all = Node.root(count).rows;
        long[] inside = new long[all.length];
        values.forEach((region, boxed) -> {
            System.arraycopy(all, 0, inside, 0, all.length);
            for (Side side : region) {
                long[] mask = masks.computeIfAbsent(side, each -> each.rows(columns[each.column()], first, count));
                for (int word = 0; word < inside.length; word++) {
                    inside[word] &= mask[word];
                }
            }
            double value = boxed;
            for (int word = 0; word < inside.length; word++) {
                for (long bits = inside[word]; bits != 0; bits &= bits - 1) {
                    sums[first + word * Long.SIZE + Long.numberOfTrailingZeros(bits)] += value;
                }
            }
        });
    }
}
