package dev.cdt.teacher.gp;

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

    /** Takes one array for each inducing point. */
    Basis basis(double[][] points) {
        return new Basis(slopes[0].length, new Kernel(points, relevances[0]), new Kernel(points, relevances[1]));
    }
}
