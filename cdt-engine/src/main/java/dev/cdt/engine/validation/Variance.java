package dev.cdt.engine.validation;

import java.util.Arrays;

/** A contrast's estimated variance, with its degrees of freedom. */
record Variance(double value, double degrees) {
    /** Satterthwaite's degrees of freedom for a sum of variances. */
    static double satterthwaite(double[] variances, double[] degrees) {
        double total = Arrays.stream(variances).sum();
        double inverse = 0;
        for (int k = 0; k < variances.length; k++) {
            double share = total > 0 ? variances[k] / total : 1.0 / variances.length;
            inverse += share * share / Math.max(1, degrees[k]);
        }
        return 1 / inverse;
    }
}
