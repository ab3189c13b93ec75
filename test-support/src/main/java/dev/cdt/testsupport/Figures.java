package dev.cdt.testsupport;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Summaries that tests compare. */
public final class Figures {
    private Figures() {}

    public static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }

    public static double rmse(double[] a, double[] b) {
        return Math.sqrt(IntStream.range(0, a.length)
                        .mapToDouble(i -> Math.pow(a[i] - b[i], 2))
                        .sum()
                / a.length);
    }

    public static double correlation(double[] a, double[] b) {
        return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
    }

    public static double covariance(double[] a, double[] b) {
        double meanA = mean(a);
        double meanB = mean(b);
        return IntStream.range(0, a.length)
                        .mapToDouble(i -> (a[i] - meanA) * (b[i] - meanB))
                        .sum()
                / (a.length - 1);
    }
}
