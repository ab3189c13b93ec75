package dev.cdt.engine.estimand;

import dev.cdt.api.sums.ArmTotals;

/** One independent unit, a row or a whole cluster, as its totals in each group that it has rows in. */
public interface Unit {
    /** Takes one group's part of a unit. The totals are lent: read them, and keep nothing. */
    @FunctionalInterface
    interface Visitor {
        void visit(int group, ArmTotals totals, long treatedRows, long controlRows);
    }

    void forEachGroup(Visitor visitor);
}
