package dev.cdt.learn.rank;

import dev.cdt.api.data.Column;

/** A column sorted once. The arrays are shared, not copied: read them and leave them alone. */
public final class RankedColumn {
    /** Fewer rows do not repay the table that wide digits need. */
    private static final int MANY_ROWS = 4096;

    /** The rows by increasing value, ties in row order, missing values last. */
    public final int[] order;

    /** How many rows have a value. */
    public final int present;

    public RankedColumn(Column column) {
        int rows = column.size();
        long[] keys = new long[rows];
        int[] sorted = new int[rows];
        int missing = 0;
        for (int row = 0; row < rows; row++) {
            // Flipping these bits makes doubles sort as unsigned integers; NaN sorts above them all.
            long bits = Double.doubleToLongBits(column.get(row) + 0.0);
            keys[row] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
            sorted[row] = row;
            missing += column.isMissing(row) ? 1 : 0;
        }
        order = radixSort(keys, sorted);
        present = rows - missing;
    }

    private static int[] radixSort(long[] initialKeys, int[] initialRows) {
        long[] keys = initialKeys;
        int[] rows = initialRows;
        long[] nextKeys = new long[keys.length];
        int[] nextRows = new int[keys.length];
        int bits = keys.length < MANY_ROWS ? 8 : 11;
        for (int shift = 0; shift < Long.SIZE; shift += bits) {
            if (distribute(keys, rows, nextKeys, nextRows, shift, 1 << bits)) {
                long[] spareKeys = keys;
                keys = nextKeys;
                nextKeys = spareKeys;
                int[] spareRows = rows;
                rows = nextRows;
                nextRows = spareRows;
            }
        }
        return rows;
    }

    /** One stable pass. Returns false, having moved nothing, if all keys share this digit. */
    private static boolean distribute(long[] keys, int[] rows, long[] toKeys, int[] toRows, int shift, int digits) {
        int[] starts = new int[digits + 1];
        for (long key : keys) {
            starts[1 + digit(key, shift, digits)]++;
        }
        if (keys.length == 0 || starts[1 + digit(keys[0], shift, digits)] == keys.length) {
            return false;
        }
        for (int digit = 0; digit < digits; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (int i = 0; i < keys.length; i++) {
            int to = starts[digit(keys[i], shift, digits)]++;
            toKeys[to] = keys[i];
            toRows[to] = rows[i];
        }
        return true;
    }

    private static int digit(long key, int shift, int digits) {
        return (int) (key >>> shift) & (digits - 1);
    }
}
