package dev.cdt.learn.bart;

import java.util.SplittableRandom;

/** Draws from the conjugate distributions. */
final class Draws {
    private Draws() {}

    /** A normal given by its precision, and its mean times that precision. */
    static double normal(SplittableRandom random, double precision, double weightedSum) {
        return weightedSum / precision + random.nextGaussian() / Math.sqrt(precision);
    }

    /** A chi-square with at least 2 degrees of freedom: twice a gamma, by Marsaglia and Tsang (2000). */
    static double chiSquare(SplittableRandom random, double degrees) {
        double d = degrees / 2 - 1.0 / 3;
        double c = 1 / Math.sqrt(9 * d);
        while (true) {
            double x = random.nextGaussian();
            double root = 1 + c * x;
            double v = root * root * root;
            if (v > 0 && Math.log(random.nextDouble()) < x * x / 2 + d * (1 - v + Math.log(v))) {
                return 2 * d * v;
            }
        }
    }
}
