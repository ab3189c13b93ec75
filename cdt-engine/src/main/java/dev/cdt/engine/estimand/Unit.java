package dev.cdt.engine.estimand;

import dev.cdt.api.sums.ArmTotals;

/** One independent unit, a row or a whole cluster, as its totals in each group that it has rows in. */
public interface Unit {
    /** Takes one group's part of a unit. The totals are lent: read them, and keep nothing. */
    @FunctionalInterface
    interface Visitor {
        void visit(int group, ArmTotals totals, long treatedRows, long controlRows);
    }

    /** The cell of a unit that spans arms or strata, or of a study that has no strata. */
    int NO_CELL = -1;

    void forEachGroup(Visitor visitor);

    /** A number for the stratum and arm that all its rows are in. */
    default int cell() {
        return NO_CELL;
    }
}
