package dev.cdt.learn.tree;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.learn.rank.RankedColumn;

/** A table whose columns are sorted once, for any number of trees. Immutable and thread-safe. */
public final class RankedTable {
    final Table table;

    /** For each ordered column, its rows by increasing value with the missing last; empty for categories. */
    final int[][] orders;

    private RankedTable(Table table, int[][] orders) {
        this.table = table;
        this.orders = orders;
    }

    public static RankedTable of(Table table, Workers workers) {
        int[][] orders = new int[table.columns().size()][];
        workers.forEach(orders.length, j -> {
            Column column = table.columns().get(j);
            orders[j] = column.isCategorical() ? new int[0] : RankedColumn.of(column).order;
        });
        return new RankedTable(table, orders);
    }
}
