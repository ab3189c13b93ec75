package dev.cdt.learn.bart;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The noise variance: one for all rows, or one for each arm. Where people's effects vary, the treated are noisier, and
 * a common variance leaves the effect's trees to fit the excess.
 */
final class Noise {
    private static final double DEGREES = 3;

    /** The 10% point of a chi-square on 3 degrees of freedom: it puts 90% of the prior under the guess. */
    private static final double QUANTILE = 0.5843743741551835;

    /** Each row's weight over its variance, as last drawn. */
    final double[] precisions;

    private final Observations data;
    private final int[] groups;
    private final double[] variances;

    Noise(Observations data, boolean byArm) {
        this.data = data;
        groups = byArm ? data.arms() : new int[data.arms().length];
        variances = new double[byArm ? 2 : 1];
        Arrays.fill(variances, data.noiseGuess() * data.noiseGuess());
        precisions = new double[groups.length];
        refresh();
    }

    void update(double[] errors, SplittableRandom random) {
        for (int group = 0; group < variances.length; group++) {
            double squares = QUANTILE * data.noiseGuess() * data.noiseGuess();
            double degrees = DEGREES;
            for (int row = 0; row < errors.length; row++) {
                double weight = groups[row] == group ? data.weights()[row] : 0;
                squares += weight * errors[row] * errors[row];
                degrees += weight;
            }
            variances[group] = squares / Draws.chiSquare(random, degrees);
        }
        refresh();
    }

    double sd(int row) {
        return Math.sqrt(variances[groups[row]]);
    }

    private void refresh() {
        for (int row = 0; row < precisions.length; row++) {
            precisions[row] = data.weights()[row] / variances[groups[row]];
        }
    }
}
