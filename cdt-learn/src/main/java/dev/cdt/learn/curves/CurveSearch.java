package dev.cdt.learn.curves;

import dev.cdt.api.data.Sample;
import dev.cdt.api.spi.Context;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.Stream;

/**
 * Finds the bends, steps and two-way interactions that straight lines miss. Each pass screens some thousands of terms
 * against the residuals, and then selects exactly among the best. It weights each arm by its precision, since a quiet arm
 * shows the curve far better than a noisy one.
 *
 * @param curve in the target's standard deviations, and somewhat shrunk if it has outliers; flat if lines will do
 * @param precisionRatio the weight that a row in arm 1 deserves, if one in arm 0 has 1
 */
public record CurveSearch(Curve curve, double precisionRatio) {
    private static final int MOST_PASSES = 5;
    private static final int MOST_TERMS = 40;
    private static final int ROWS_PER_TERM = 8;

    /** Beyond this many rows the search takes a sample. */
    private static final int ENOUGH_ROWS = 5_000;

    public static final String SAMPLING_RULE = "a tenth of the rows, and at least " + ENOUGH_ROWS;

    /**
     * Searches covariates that are numeric and complete.
     *
     * @param allArms each row's arm, 0 or 1; each has its own mean and variance
     */
    public static CurveSearch of(Sample whole, double[] allArms, Context context) {
        return search(whole, allArms, false, context);
    }

    /** The same, for what a rule for who is treated leaves: it also tries the rows beyond two thresholds as one term, and places each step exactly. */
    public static CurveSearch withEdges(Sample whole, double[] allArms, Context context) {
        return search(whole, allArms, true, context);
    }

    private static CurveSearch search(Sample whole, double[] allArms, boolean edges, Context context) {
        int[] rows = Vectors.sampleRows(whole.rowCount(), rowsSearched(whole.rowCount()), context.seed());
        Sample sample = standardised(rows.length == whole.rowCount() ? whole : whole.select(rows));
        double[] arms = Vectors.select(allArms, rows);
        Curve curve = Curve.FLAT;
        Residuals residuals = new Residuals(sample, arms, curve);
        Screen screen = new Screen(sample.covariates(), residuals.scores, edges);
        for (int pass = 0; pass < MOST_PASSES; pass++) {
            context.workers().checkCancelled();
            List<Term> kept = curve.terms();
            List<Term> pool = Stream.concat(kept.stream(), screen.shortlist(residuals.scores, kept))
                    .distinct()
                    .toList();
            int mostTerms = Math.min(MOST_TERMS, (int) (residuals.effectiveRows / ROWS_PER_TERM + 1e-6));
            curve = new Stepwise(pool, sample.covariates(), arms, residuals.target, residuals.weights)
                    .select(kept.size(), screen.prices(), residuals.effectiveRows, mostTerms);
            residuals = new Residuals(sample, arms, curve);
            if (curve.terms().equals(kept)) {
                break;
            }
        }
        curve = edges ? Knots.place(curve, sample.covariates(), residuals) : curve;
        return new CurveSearch(curve.bends(), residuals.precisionRatio);
    }

    public static int rowsSearched(int rows) {
        return Math.min(rows, Math.max(ENOUGH_ROWS, rows / 10));
    }

    private static Sample standardised(Sample sample) {
        double[] target = sample.target();
        double[] weights = sample.weights();
        double mean = Vectors.mean(target, weights);
        double unit = Math.sqrt(Vectors.variance(target, weights));
        return sample.withTarget(Vectors.of(target.length, row -> unit > 0 ? (target[row] - mean) / unit : 0));
    }
}
