package dev.cdt.teacher.gp;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;

/**
 * Some rows, scaled for the model. Whatever enters the likelihood is multiplied by the root of the row's weight.
 *
 * @param columns the covariates, one array a column
 * @param predicted the analysis's predicted outcomes, which bring the baseline what a smooth function misses
 * @param roots the roots of the weights
 * @param contrasts z - e, times the root
 * @param outcome times the root
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Observations(double[][] columns, double[] predicted, double[] roots, double[] contrasts, double[] outcome) {
    /** The baseline's constant and predicted outcome, and the effect's constant. */
    static final int FIXED_TERMS = 3;

    static Observations of(Study study, Covariates covariates, Scale scale, Context context) {
        double[] y = scale.apply(study.outcome());
        double[] m = scale.apply(context.expectedOutcomes());
        double[] contrasts = Vectors.minus(study.treatment(), context.propensities());
        double[] weights = study.weights();

        double worth = worth(study, contrasts, Vectors.minus(y, m));
        double[] roots = Vectors.of(y.length, row -> Math.sqrt(worth * weights[row]));
        return new Observations(
                covariates.apply(study.covariates()),
                m,
                roots,
                Vectors.product(contrasts, roots),
                Vectors.product(y, roots));
    }

    /**
     * The factor that makes the weights add up to the effective number of rows: Kish's number, over the design effect
     * of the clusters on the average effect. Without it the likelihood would take shared noise for signal.
     */
    private static double worth(Study study, double[] contrasts, double[] residuals) {
        double[] weights = study.weights();
        double kish = Vectors.sum(weights, 0, weights.length) / Vectors.dot(weights, weights);
        double[] weighted = Vectors.product(weights, contrasts);
        double effect = Vectors.dot(weighted, residuals) / Vectors.dot(weighted, contrasts);
        double[] scores = Vectors.product(weighted, Vectors.along(residuals, contrasts, -effect));
        int[] clusters = study.clusters();
        double[] totals = new double[study.clusterCount()];
        for (int row = 0; row < scores.length; row++) {
            totals[clusters[row]] += scores[row];
        }
        double apart = Vectors.dot(scores, scores);
        double together = Vectors.dot(totals, totals);
        return together > apart ? kish * apart / together : kish;
    }

    int count() {
        return outcome.length;
    }

    Observations select(int[] rows) {
        return new Observations(
                select(columns, rows),
                Vectors.select(predicted, rows),
                Vectors.select(roots, rows),
                Vectors.select(contrasts, rows),
                Vectors.select(outcome, rows));
    }

    static double[][] select(double[][] columns, int[] rows) {
        return Arrays.stream(columns)
                .map(column -> Vectors.select(column, rows))
                .toArray(double[][]::new);
    }

    /** The covariates, one array a row. */
    double[][] points() {
        return Matrices.transpose(columns, count());
    }

    /** What multiplies the baseline (part 0) or the effect (part 1) in each row. */
    double[] factors(int part) {
        return part == 0 ? roots : contrasts;
    }

    /** The fixed terms, then the baseline's linear terms, then the effect's. */
    double[][] linearTerms() {
        double[][] terms = new double[FIXED_TERMS + 2 * columns.length][];
        terms[0] = roots;
        terms[1] = Vectors.product(predicted, roots);
        terms[2] = contrasts;
        for (int j = 0; j < 2 * columns.length; j++) {
            terms[FIXED_TERMS + j] = Vectors.product(columns[j % columns.length], factors(j / columns.length));
        }
        return terms;
    }
}
