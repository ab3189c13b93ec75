package dev.cdt.teacher.gp;

import dev.cdt.learn.rows.Vectors;

/**
 * The prior of the hyperparameters, whose logarithms are sums of independent deviates. Six normal deviates set the
 * levels. Each covariate adds seven with long tails: one to all its settings, one to each part's, and one to each
 * setting alone. So a few covariates may stand out, and one that matters in one way is likelier to matter in another.
 */
record Prior(int columns) {
    /** The baseline's and the effect's slopes, then their amplitudes, then their relevances. */
    private static final double[] CENTRES = {0, -3.5, -0.5, -3, -1.5, -1.3};

    private static final double[] SPREADS = {1.3, 1.3, 1.5, 1.5, 0.7, 0.7};
    private static final int AMPLITUDE = 2;
    private static final int RELEVANCE = 4;

    private static final int PER_COLUMN = 7;
    private static final int PART = 1;
    private static final int OWN_SLOPE = 3;
    private static final int OWN_RELEVANCE = 5;
    private static final double SHARED_SPREAD = 0.6;
    private static final double PART_SPREAD = 1.1;
    private static final double OWN_SPREAD = 0.5;
    private static final double DEGREES_OF_FREEDOM = 3;

    /** About the variance of the sum of the deviates that a covariate adds to a setting. */
    static final double COVARIATE_VARIANCE = 2.5;

    /** An outcome without noise would drive the variances up for ever. */
    private static final double LARGEST_LOG = 12;

    /** The centre, but with a shorter length and a larger amplitude as far as a part seems curved in a covariate. */
    double[] start(double[][] chancesOfCurvature) {
        double[] deviates = new double[first(columns)];
        for (int part = 0; part < 2; part++) {
            double shortLength = Math.max(0, StrictMath.log(0.3 * columns) - CENTRES[RELEVANCE + part]);
            for (int j = 0; j < columns; j++) {
                double chance = chancesOfCurvature[part][j];
                deviates[AMPLITUDE + part] = Math.max(deviates[AMPLITUDE + part], chance);
                deviates[first(j) + OWN_RELEVANCE + part] = chance * shortLength / OWN_SPREAD;
            }
        }
        return deviates;
    }

    Hyperparameters settings(double[] deviates) {
        Hyperparameters settings = Hyperparameters.zeros(columns);
        double[] levels = Vectors.plus(CENTRES, Vectors.product(SPREADS, deviates));
        for (int part = 0; part < 2; part++) {
            settings.amplitudes()[part] = exp(levels[AMPLITUDE + part]);
            for (int j = 0; j < columns; j++) {
                int at = first(j) + part;
                double common = SHARED_SPREAD * deviates[first(j)] + PART_SPREAD * deviates[at + PART];
                settings.slopes()[part][j] =
                        exp(levels[part] + common + OWN_SPREAD * deviates[at + OWN_SLOPE]) / columns;
                settings.relevances()[part][j] =
                        exp(levels[RELEVANCE + part] + common + OWN_SPREAD * deviates[at + OWN_RELEVANCE]) / columns;
            }
        }
        return settings;
    }

    /** The log posterior's gradient in the deviates, from the log likelihood's in the settings. */
    double[] gradient(double[] deviates, Hyperparameters likelihood) {
        double[] gradient = new double[deviates.length];
        for (int i = 0; i < gradient.length; i++) {
            double d = deviates[i];
            gradient[i] = i < first(0) ? -d : -d * (DEGREES_OF_FREEDOM + 1) / (DEGREES_OF_FREEDOM + d * d);
        }
        for (int part = 0; part < 2; part++) {
            gradient[AMPLITUDE + part] += SPREADS[AMPLITUDE + part] * likelihood.amplitudes()[part];
            for (int j = 0; j < columns; j++) {
                int at = first(j) + part;
                double slope = likelihood.slopes()[part][j];
                double relevance = likelihood.relevances()[part][j];
                gradient[part] += SPREADS[part] * slope;
                gradient[RELEVANCE + part] += SPREADS[RELEVANCE + part] * relevance;
                gradient[first(j)] += SHARED_SPREAD * (slope + relevance);
                gradient[at + PART] += PART_SPREAD * (slope + relevance);
                gradient[at + OWN_SLOPE] += OWN_SPREAD * slope;
                gradient[at + OWN_RELEVANCE] += OWN_SPREAD * relevance;
            }
        }
        return gradient;
    }

    private static int first(int column) {
        return CENTRES.length + PER_COLUMN * column;
    }

    private static double exp(double log) {
        return StrictMath.exp(Math.min(LARGEST_LOG, log));
    }
}
