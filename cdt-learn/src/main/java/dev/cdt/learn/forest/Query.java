package dev.cdt.learn.forest;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Table;
import java.util.List;

/** Collects the moments of some rows, from a few trees at a time, on one thread. */
final class Query {
    /** Rows go down in blocks, whose codes and sums stay in the cache from one tree to the next. */
    static final int BLOCK = 1 << 14;

    /** A tree, and in increasing order the rows that it predicts. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
    record Visit(FlatTree tree, int[] rows) {}

    private final char[][] codes;
    private final int blocks;
    private final FlatTree.Scratch scratch;

    final long[] sums;

    Query(char[][] codes, int rowCount, Moments moments) {
        this.codes = codes;
        blocks = (rowCount + BLOCK - 1) / BLOCK;
        scratch = new FlatTree.Scratch(rowCount);
        sums = new long[Math.multiplyExact(rowCount, moments.width)];
    }

    static char[][] encode(ColumnCoder[] coders, Table table, Workers workers) {
        return workers.map(coders.length, j -> coders[j].encode(table)).toArray(char[][]::new);
    }

    /** Each tree's rows are evenly spread, so the same part of each list covers about the same block. */
    void add(List<Visit> visits) {
        for (int block = 0; block < blocks; block++) {
            for (Visit visit : visits) {
                long count = visit.rows().length;
                visit.tree()
                        .addMoments(
                                codes,
                                visit.rows(),
                                (int) (count * block / blocks),
                                (int) (count * (block + 1) / blocks),
                                scratch,
                                sums);
            }
        }
    }
}
