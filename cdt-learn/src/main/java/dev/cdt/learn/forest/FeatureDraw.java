package dev.cdt.learn.forest;

import java.util.SplittableRandom;

/** Draws how many features a node tries: a Poisson number, but at least one and at most all. */
final class FeatureDraw {
    private final double[] cumulative;

    FeatureDraw(int count, int mean) {
        cumulative = new double[count];
        double logMass = -mean;
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += StrictMath.exp(logMass);
            cumulative[k] = sum;
            logMass += StrictMath.log((double) mean / (k + 1));
        }
    }

    int count(SplittableRandom random) {
        double uniform = random.nextDouble();
        int count = 1;
        while (count < cumulative.length && cumulative[count] < uniform) {
            count++;
        }
        return count;
    }
}
