package dev.cdt.engine.estimand;

import dev.cdt.api.sums.ArmTotals;
import java.io.Serializable;
import java.util.Arrays;

/** What is known so far of one cluster. Its rows may lie in any partitions, so the parts are merged in a shuffle. */
public final class Cluster implements Unit, Serializable {
    private static final long serialVersionUID = 1;

    private int[] groups = new int[0];
    private ArmTotals[] totals = new ArmTotals[0];

    /** The treated, then the control rows, for each group. */
    private long[] rows = new long[0];

    private int cell = NO_CELL;
    private boolean started;

    public Cluster add(Unit part) {
        cell = !started || part.cell() == cell ? part.cell() : NO_CELL;
        started = true;
        part.forEachGroup((group, more, treated, control) -> {
            int slot = slotOf(group);
            totals[slot].merge(more);
            rows[2 * slot] += treated;
            rows[2 * slot + 1] += control;
        });
        return this;
    }

    @Override
    public void forEachGroup(Visitor visitor) {
        for (int slot = 0; slot < groups.length; slot++) {
            visitor.visit(groups[slot], totals[slot], rows[2 * slot], rows[2 * slot + 1]);
        }
    }

    @Override
    public int cell() {
        return cell;
    }

    private int slotOf(int group) {
        int count = groups.length;
        for (int slot = 0; slot < count; slot++) {
            if (groups[slot] == group) {
                return slot;
            }
        }
        groups = Arrays.copyOf(groups, count + 1);
        totals = Arrays.copyOf(totals, count + 1);
        rows = Arrays.copyOf(rows, 2 * count + 2);
        groups[count] = group;
        totals[count] = new ArmTotals();
        return count;
    }
}
