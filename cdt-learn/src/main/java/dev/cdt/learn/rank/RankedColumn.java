package dev.cdt.learn.rank;

import dev.cdt.api.data.Column;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/** A column sorted once. The arrays are shared, not copied: read them and leave them alone. */
public final class RankedColumn {
    /** Fewer rows do not repay the table that wide digits need. */
    private static final int MANY_ROWS = 4096;

    private static final int FEW_TIES = 16;

    /** Trees, forests and tests all sort the same columns. An order is kept no longer than its column, nor once memory is short. */
    private static final Map<Column, SoftReference<RankedColumn>> SORTED =
            Collections.synchronizedMap(new WeakHashMap<>());

    /** The rows by increasing value, ties in row order, missing values last. */
    public final int[] order;

    /** How many rows have a value. */
    public final int present;

    /**
     * An entry is half of a row's key, and then the row. The upper halves settle nearly all of the order, so only the
     * rows that tie on them are sorted again by the lower.
     */
    public RankedColumn(Column column) {
        long[] entries = new long[column.size()];
        int missing = 0;
        for (int row = 0; row < entries.length; row++) {
            entries[row] = (key(column, row) >>> Integer.SIZE << Integer.SIZE) | row;
            missing += column.isMissing(row) ? 1 : 0;
        }
        present = entries.length - missing;
        entries = sortByUpperHalf(entries);
        sortTies(column, entries, present);
        order = rowsOf(entries);
    }

    /** The same, sorted only the first time that it is asked for. */
    public static RankedColumn of(Column column) {
        SoftReference<RankedColumn> kept = SORTED.get(column);
        RankedColumn ranked = kept == null ? null : kept.get();
        if (ranked == null) {
            ranked = new RankedColumn(column);
            SORTED.put(column, new SoftReference<>(ranked));
        }
        return ranked;
    }

    /** Finite values in increasing order. On many it is several times as quick as a comparison sort. */
    public static double[] sorted(double[] values) {
        Column column = Column.numeric("", values);
        return column.select(new RankedColumn(column).order).toArray();
    }

    /** Flipping these bits makes doubles sort as unsigned integers; NaN sorts above them all. */
    private static long key(Column column, int row) {
        long bits = Double.doubleToLongBits(column.get(row) + 0.0);
        return bits ^ ((bits >> 63) | Long.MIN_VALUE);
    }

    private static long[] sortByUpperHalf(long[] unsorted) {
        long[] entries = unsorted;
        long[] next = new long[entries.length];
        int bits = entries.length < MANY_ROWS ? 8 : 11;
        for (int shift = Integer.SIZE; shift < Long.SIZE; shift += bits) {
            if (distribute(entries, next, shift, 1 << bits)) {
                long[] spare = entries;
                entries = next;
                next = spare;
            }
        }
        return entries;
    }

    /** One stable pass. Returns false, having moved nothing, if all entries share this digit. */
    private static boolean distribute(long[] entries, long[] to, int shift, int digits) {
        int[] starts = new int[digits + 1];
        for (long entry : entries) {
            starts[1 + digit(entry, shift, digits)]++;
        }
        if (entries.length == 0 || starts[1 + digit(entries[0], shift, digits)] == entries.length) {
            return false;
        }
        for (int digit = 0; digit < digits; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (long entry : entries) {
            to[starts[digit(entry, shift, digits)]++] = entry;
        }
        return true;
    }

    private static int digit(long entry, int shift, int digits) {
        return (int) (entry >>> shift) & (digits - 1);
    }

    private static void sortTies(Column column, long[] entries, int count) {
        for (int from = 0, to = 0; from < count; from = to) {
            while (to < count && entries[to] >> Integer.SIZE == entries[from] >> Integer.SIZE) {
                to++;
            }
            if (to - from > 1) {
                for (int i = from; i < to; i++) {
                    int row = (int) entries[i];
                    // This sort takes the first bit for a sign.
                    entries[i] = ((key(column, row) << Integer.SIZE) ^ Long.MIN_VALUE) | row;
                }
                sort(entries, from, to);
            }
        }
    }

    /** Most runs are of two or three rows, which a library sort is slow to start on. */
    private static void sort(long[] entries, int from, int to) {
        if (to - from > FEW_TIES) {
            Arrays.sort(entries, from, to);
            return;
        }
        for (int i = from + 1; i < to; i++) {
            long entry = entries[i];
            int place = i;
            for (; place > from && entries[place - 1] > entry; place--) {
                entries[place] = entries[place - 1];
            }
            entries[place] = entry;
        }
    }

    private static int[] rowsOf(long[] entries) {
        int[] rows = new int[entries.length];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = (int) entries[i];
        }
        return rows;
    }
}
