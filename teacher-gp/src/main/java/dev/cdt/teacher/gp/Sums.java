package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * All that the likelihood needs of some rows.
 *
 * @param gram the inner products of the terms and, last, the outcome
 * @param rows the effective number of rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Sums(double[][] gram, double rows) {
    /** Rows are expanded so many at a time, which bounds the memory and fits the processor's cache. */
    static final int BLOCK = 256;

    private static final int BLOCKS_AT_ONCE = 8;

    /** Takes the inner products among the first few terms, if they are known. */
    static Sums of(double[][] terms, double[][] known, Observations rows, Workers workers) {
        return new Sums(
                Matrices.gram(Matrices.concat(terms, new double[][] {rows.outcome()}), known, workers),
                Vectors.dot(rows.roots(), rows.roots()));
    }

    static Sums of(Basis basis, Observations all, int[] rows, Workers workers) {
        double[][] gram = new double[basis.size() + 1][basis.size() + 1];
        double count = 0;
        List<int[]> blocks = blocks(rows);
        for (int first = 0; first < blocks.size(); first += BLOCKS_AT_ONCE) {
            List<int[]> next = blocks.subList(first, Math.min(blocks.size(), first + BLOCKS_AT_ONCE));
            for (Sums sums : workers.map(next.size(), index -> {
                Observations block = all.select(next.get(index));
                return of(basis.terms(block, workers), new double[0][], block, workers);
            })) {
                Matrices.add(gram, 1, sums.gram);
                count += sums.rows;
            }
        }
        return new Sums(gram, count);
    }

    static List<int[]> blocks(int[] rows) {
        List<int[]> blocks = new ArrayList<>();
        for (int first = 0; first < rows.length; first += BLOCK) {
            blocks.add(Arrays.copyOfRange(rows, first, Math.min(rows.length, first + BLOCK)));
        }
        return blocks;
    }

    Sums without(Sums part) {
        double[][] rest = new double[gram.length][gram.length];
        Matrices.add(rest, 1, gram);
        Matrices.add(rest, -1, part.gram);
        return new Sums(rest, rows - part.rows);
    }
}
