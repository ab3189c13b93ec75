package dev.cdt.learn.forest;

import dev.cdt.api.data.Table;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/** Collects the moments of new rows, tree by tree, on one thread. */
final class Query {
    private final char[][] codes;
    private final int[] rows;
    private final FlatTree.Scratch scratch;

    final long[] sums;

    Query(char[][] codes, int rowCount, Moments moments) {
        this.codes = codes;
        rows = Vectors.allRows(rowCount);
        scratch = new FlatTree.Scratch(rowCount);
        sums = new long[Math.multiplyExact(rowCount, moments.width)];
    }

    static char[][] encode(ColumnCoder[] coders, Table table) {
        return Arrays.stream(coders).map(coder -> coder.encode(table)).toArray(char[][]::new);
    }

    void add(FlatTree tree) {
        tree.addMoments(codes, rows, rows.length, scratch, sums);
    }
}
