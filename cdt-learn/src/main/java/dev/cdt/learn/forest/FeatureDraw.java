package dev.cdt.learn.forest;

import java.util.SplittableRandom;

/** Chooses the features that a node tries: a Poisson number of them, at least one, without replacement. Reusable. */
final class FeatureDraw {
    private final double[] cumulative;

    /** After {@link #draw}, the chosen features come first. */
    final int[] features;

    FeatureDraw(int count, int mean) {
        features = new int[count];
        cumulative = new double[count];
        double logMass = -mean;
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += StrictMath.exp(logMass);
            cumulative[k] = sum;
            logMass += StrictMath.log((double) mean / (k + 1));
        }
    }

    /** Forgets earlier trees, so that a tree depends on its own seed alone. */
    void reset() {
        for (int j = 0; j < features.length; j++) {
            features[j] = j;
        }
    }

    /** Returns how many features were chosen. */
    int draw(SplittableRandom random) {
        double uniform = random.nextDouble();
        int count = 1;
        while (count < features.length && cumulative[count] < uniform) {
            count++;
        }
        for (int i = 0; i < count; i++) {
            int j = i + Subsample.below(random, features.length - i);
            int chosen = features[j];
            features[j] = features[i];
            features[i] = chosen;
        }
        return count;
    }
}
