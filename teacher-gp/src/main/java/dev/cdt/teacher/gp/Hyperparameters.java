package dev.cdt.teacher.gp;

import java.util.Arrays;

/**
 * The kernels' settings, or a function's derivatives by their logarithms. Each is indexed first by part: the baseline,
 * then the effect. Variances are multiples of the noise's.
 *
 * @param slopes the variance of each covariate's slope
 * @param amplitudes the variance of the Gaussian kernel
 * @param relevances each covariate's 1 / length² in that kernel
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Hyperparameters(double[][] slopes, double[] amplitudes, double[][] relevances) {
    static Hyperparameters zeros(int columns) {
        return new Hyperparameters(new double[2][columns], new double[2], new double[2][columns]);
    }

    /** The first so many points serve each part. */
    Basis basis(double[][] points, int baseline, int effect) {
        return new Basis(
                slopes[0].length,
                new Kernel(Arrays.copyOf(points, Math.min(points.length, baseline)), relevances[0]),
                new Kernel(Arrays.copyOf(points, Math.min(points.length, effect)), relevances[1]));
    }
}
