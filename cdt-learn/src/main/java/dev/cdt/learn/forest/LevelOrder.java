package dev.cdt.learn.forest;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * One tree's order of a column's categories. It follows their mean labels where those differ by more than chance.
 * Otherwise it is random: sorting hundreds of categories by noise would let them win every split.
 */
final class LevelOrder {
    private LevelOrder() {}

    /** For each code from 0 to {@code largestCode}, its position from 1 up. Missing stays 0. Labels go by place in the draw. */
    static char[] of(
            char[] codes, Subsample draw, int largestCode, IntToDoubleFunction labels, SplittableRandom random) {
        int rows = draw.splittingCount;
        double[] sums = new double[largestCode + 1];
        int[] counts = new int[largestCode + 1];
        double squares = 0;
        for (int i = 0; i < rows; i++) {
            double label = labels.applyAsDouble(i);
            sums[codes[draw.splitting[i]]] += label;
            counts[codes[draw.splitting[i]]]++;
            squares += label * label;
        }
        double between = 0;
        int degrees = -1;
        for (int code = 0; code <= largestCode; code++) {
            if (counts[code] > 0) {
                between += sums[code] * sums[code] / counts[code];
                degrees++;
            }
        }
        // By chance alone, the ratio is about chi-square: take two standard deviations above its mean.
        boolean informative = between / (squares / rows) > degrees + 2 * Math.sqrt(2.0 * degrees);
        long[] keys = new long[largestCode];
        for (int code = 1; code <= largestCode; code++) {
            // The extra row draws a rare category towards the middle. Labels fit in 32 bits.
            long key = informative ? Math.round(1024 * sums[code] / (counts[code] + 1)) : random.nextInt();
            keys[code - 1] = (key << Character.SIZE) | code;
        }
        Arrays.sort(keys);
        char[] positions = new char[largestCode + 1];
        for (int i = 0; i < keys.length; i++) {
            positions[(char) keys[i]] = (char) (i + 1);
        }
        return positions;
    }
}
