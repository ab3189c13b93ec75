package dev.cdt.learn.rows;

import dev.cdt.api.Seed;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on arrays with one entry a row. Sums are taken in a fixed order, so that results repeat. */
public final class Vectors {
    private Vectors() {}

    public static double[] of(int rows, IntToDoubleFunction value) {
        double[] values = new double[rows];
        Arrays.setAll(values, value);
        return values;
    }

    public static int[] allRows(int rows) {
        int[] all = new int[rows];
        for (int row = 0; row < rows; row++) {
            all[row] = row;
        }
        return all;
    }

    /** At most this many of the rows, drawn at random and kept in order. */
    public static int[] sampleRows(int rows, int most, Seed seed) {
        if (rows <= most) {
            return allRows(rows);
        }
        BitSet drawn = new BitSet(rows);
        SplittableRandom random = seed.random();
        for (int count = 0; count < most; ) {
            int row = random.nextInt(rows);
            count += drawn.get(row) ? 0 : 1;
            drawn.set(row);
        }
        return drawn.stream().toArray();
    }

    public static int[] rowsWhere(int rows, IntPredicate test) {
        int[] met = new int[rows];
        int count = 0;
        for (int row = 0; row < rows; row++) {
            met[count] = row;
            count += test.test(row) ? 1 : 0;
        }
        return Arrays.copyOf(met, count);
    }

    public static double[] select(double[] values, int[] rows) {
        double[] selected = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            selected[i] = values[rows[i]];
        }
        return selected;
    }

    /** The inverse of {@link #select}: writes a part's values into its rows of the whole. */
    public static void scatter(double[] part, int[] rows, double[] whole) {
        for (int i = 0; i < rows.length; i++) {
            whole[rows[i]] = part[i];
        }
    }

    public static double[] plus(double[] a, double[] b) {
        return of(a.length, row -> a[row] + b[row]);
    }

    public static double[] minus(double[] a, double[] b) {
        return of(a.length, row -> a[row] - b[row]);
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int row = 0; row < a.length; row++) {
            sum += a[row] * b[row];
        }
        return sum;
    }

    /** Four running sums, because the JIT may not reorder one. */
    public static double dot(double[] a, double[] b, int from, int to) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = from;
        for (; i < to - 3; i += 4) {
            first += a[i] * b[i];
            second += a[i + 1] * b[i + 1];
            third += a[i + 2] * b[i + 2];
            fourth += a[i + 3] * b[i + 3];
        }
        for (; i < to; i++) {
            first += a[i] * b[i];
        }
        return (first + second) + (third + fourth);
    }

    public static void addMultiple(double[] sum, double factor, double[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += factor * values[i];
        }
    }

    public static double[] product(double[] a, double[] b) {
        double[] product = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            product[i] = a[i] * b[i];
        }
        return product;
    }

    public static double sum(double[] values, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += values[i];
        }
        return sum;
    }

    public static double[] ones(int length) {
        return of(length, row -> 1);
    }

    /** Exact for equal values, so that they centre to zero. */
    public static double mean(double[] values, double[] weights) {
        double total = 0;
        double sum = 0;
        for (int row = 0; row < values.length; row++) {
            total += weights[row];
            sum += weights[row] * (values[row] - values[0]);
        }
        return values[0] + sum / total;
    }

    /** The weighted mean squared deviation. */
    public static double variance(double[] values, double[] weights) {
        double mean = mean(values, weights);
        return mean(of(values.length, row -> (values[row] - mean) * (values[row] - mean)), weights);
    }

    /** Whether the values differ by no more than rounding could explain. */
    public static boolean isConstant(double[] values) {
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return range.getMax() - range.getMin() <= 1e-11 * Math.max(Math.abs(range.getMax()), Math.abs(range.getMin()));
    }

    /** Each row's mean over some vectors. */
    public static double[] average(List<double[]> vectors) {
        double[] sums = vectors.stream().reduce(Vectors::plus).orElseThrow();
        return of(sums.length, row -> sums[row] / vectors.size());
    }

    /** The size below which differences among these values are rounding. */
    public static double resolution(double[] values) {
        return Math.max(
                1e-150, 1e-12 * Arrays.stream(values).map(Math::abs).max().orElse(0));
    }

    /** The point so many steps from a start. */
    public static double[] along(double[] start, double[] direction, double steps) {
        return of(start.length, row -> start[row] + steps * direction[row]);
    }
}
