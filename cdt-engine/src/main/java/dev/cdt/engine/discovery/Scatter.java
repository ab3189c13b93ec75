package dev.cdt.engine.discovery;

import java.util.Arrays;

/** Running sums of some rows' terms, from which their scatter about each arm's own mean follows. */
final class Scatter {
    private static final int WEIGHT = 0;
    private static final int TERM = 1;
    private static final int WEIGHT_SQUARE = 2;
    private static final int PRODUCT = 3;
    private static final int TERM_SQUARE = 4;
    private static final int SUMS = 5;

    private final double[] sums = new double[2 * SUMS];

    void add(int arm, double weight, double term) {
        int at = arm * SUMS;
        sums[at + WEIGHT] += weight;
        sums[at + TERM] += term;
        sums[at + WEIGHT_SQUARE] += weight * weight;
        sums[at + PRODUCT] += weight * term;
        sums[at + TERM_SQUARE] += term * term;
    }

    /** The rows that are not in a part of them. */
    Scatter without(Scatter part) {
        Scatter rest = new Scatter();
        Arrays.setAll(rest.sums, k -> sums[k] - part.sums[k]);
        return rest;
    }

    /** The sandwich variance of the sum of the terms. Both arms must have rows. */
    double variance() {
        double variance = 0;
        for (int at = 0; at < sums.length; at += SUMS) {
            double mean = sums[at + TERM] / sums[at + WEIGHT];
            variance += sums[at + TERM_SQUARE] - 2 * mean * sums[at + PRODUCT] + mean * mean * sums[at + WEIGHT_SQUARE];
        }
        return variance;
    }
}
