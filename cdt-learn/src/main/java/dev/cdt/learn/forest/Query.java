package dev.cdt.learn.forest;

import dev.cdt.api.data.Table;
import java.util.Arrays;

/** Collects the moments of new rows, tree by tree, on one thread. */
final class Query {
    private final char[][] codes;
    private final int[] rows;
    private final int[] spill;

    final long[] sums;

    Query(char[][] codes, int rowCount, Moments moments) {
        this.codes = codes;
        rows = new int[rowCount];
        spill = new int[rowCount];
        sums = new long[Math.multiplyExact(rowCount, moments.width)];
    }

    static char[][] encode(ColumnCoder[] coders, Table table) {
        return Arrays.stream(coders).map(coder -> coder.encode(table)).toArray(char[][]::new);
    }

    void add(FlatTree tree) {
        for (int row = 0; row < rows.length; row++) {
            rows[row] = row;
        }
        tree.addMoments(codes, rows, rows.length, spill, sums);
    }
}
