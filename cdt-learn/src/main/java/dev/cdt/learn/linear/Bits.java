package dev.cdt.learn.linear;

/** Products of 0/1 columns that are held as one bit a row, over the rows {@code from} up to but not {@code to}. */
final class Bits {
    private Bits() {}

    static int countBoth(long[] a, long[] b, int from, int to) {
        if (from == to) {
            return 0;
        }
        int first = from >>> 6;
        int last = (to - 1) >>> 6;
        int count = 0;
        for (int word = first; word <= last; word++) {
            count += Long.bitCount(a[word] & b[word]);
        }
        return count
                - Long.bitCount(a[first] & b[first] & ~(-1L << from))
                - Long.bitCount(a[last] & b[last] & ~(-1L >>> -to));
    }

    /** The sum of the values in the rows where both columns are 1. */
    static double sumBoth(long[] a, long[] b, double[] values, int from, int to) {
        if (from == to) {
            return 0;
        }
        int first = from >>> 6;
        int last = (to - 1) >>> 6;
        double sum = 0;
        for (int word = first; word <= last; word++) {
            long rest = a[word] & b[word] & (word == first ? -1L << from : -1L) & (word == last ? -1L >>> -to : -1L);
            for (; rest != 0; rest &= rest - 1) {
                sum += values[(word << 6) + Long.numberOfTrailingZeros(rest)];
            }
        }
        return sum;
    }
}
