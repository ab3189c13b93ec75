package dev.cdt.engine.discovery;

import dev.cdt.engine.evidence.Residuals;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;

/** What a subgroup needs: enough rows, and enough independent units in each arm for a standard error. */
record LeastSize(Residuals.Rows all, int minRows) {
    private static final int FEWEST_IN_ARM = 4;

    boolean fits(int[] rows) {
        return fewest(i -> rows[i], rows.length) <= rows.length;
    }

    /** The cuts of some ordered rows that leave room on both sides. */
    BitSet cuts(int[] order) {
        BitSet open = new BitSet();
        int from = fewest(i -> order[i], order.length);
        open.set(from, Math.max(from, order.length + 1 - fewest(i -> order[order.length - 1 - i], order.length)));
        return open;
    }

    /** How many rows from the start it takes; more than there are, if they all will not do. */
    private int fewest(IntUnaryOperator rowAt, int count) {
        List<Set<Integer>> units = List.of(new HashSet<>(), new HashSet<>());
        for (int i = 0; i < count; i++) {
            int row = rowAt.applyAsInt(i);
            units.get(all.arms()[row]).add(all.isClustered() ? all.clusters()[row] : row);
            if (Math.min(units.get(0).size(), units.get(1).size()) >= FEWEST_IN_ARM) {
                return Math.max(i + 1, minRows);
            }
        }
        return count + 1;
    }
}
