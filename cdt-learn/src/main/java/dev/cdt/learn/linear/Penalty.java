package dev.cdt.learn.linear;

import java.util.Arrays;

/** How much of the penalty each column bears. */
final class Penalty {
    private final double[] factors;
    private final boolean standardize;

    Penalty(double[] factors, boolean standardize) {
        this.factors = factors;
        this.standardize = standardize;
    }

    /** The multiple of lambda on each coefficient in the design's units, given one fit's standard deviations. */
    double[] perCoefficient(Design design, double[] deviations) {
        double[] multiples = new double[factors.length];
        Arrays.setAll(multiples, j -> standardize ? factors[j] * deviations[j] : factors[j] / design.scale(j));
        return multiples;
    }
}
