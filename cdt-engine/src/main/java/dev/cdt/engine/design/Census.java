package dev.cdt.engine.design;

import dev.cdt.api.data.Study;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** Counts of all rows, wherever they are. Every sum is exact, so parts merge to the same census in any order. */
public final class Census implements Serializable {
    private static final long serialVersionUID = 1;

    private final Arms arms;
    private final long[] rows = new long[2];
    private final BigDecimal[] weights = {BigDecimal.ZERO, BigDecimal.ZERO};
    private BigDecimal squaredWeights = BigDecimal.ZERO;
    private LeftOut leftOut = new LeftOut(0, 0, 0, 0, 0, 0);
    private double largestWeight;
    private double lowestOutcome = Double.POSITIVE_INFINITY;
    private double highestOutcome = Double.NEGATIVE_INFINITY;
    private boolean binaryOutcome = true;
    private long zeros;
    /** Censored times are transformed before any analysis, which is then of no rate, and needs their true origin. */
    private boolean times;

    public Census(Arms arms) {
        this.arms = arms;
    }

    public void add(UsedRows used) {
        leftOut = leftOut.plus(used.leftOut());
        times |= used.hasTimes();
        binaryOutcome &= !times;
        add(used.plain());
    }

    /** Of one arm's rows and the control's, as {@link #design} gave them. The outcome is of the same kind as in all rows. */
    public Census contrast(int arm, Study pair) {
        Census part = new Census(arms.contrast(arm));
        part.add(pair);
        part.lowestOutcome = lowestOutcome;
        part.highestOutcome = highestOutcome;
        part.binaryOutcome = binaryOutcome;
        part.times = times;
        part.zeros = origin() == 0 ? part.zeros : 0;
        return part;
    }

    private void add(Study study) {
        double[] treatment = study.treatment();
        double[] outcome = study.outcome();
        double[] given = study.weights();
        for (int row = 0; row < treatment.length; row++) {
            int arm = (int) treatment[row];
            rows[arm]++;
            lowestOutcome = Math.min(lowestOutcome, outcome[row]);
            highestOutcome = Math.max(highestOutcome, outcome[row]);
            binaryOutcome &= outcome[row] == 0 || outcome[row] == 1;
            zeros += outcome[row] == 0 ? 1 : 0;
            if (study.isWeighted()) {
                BigDecimal weight = new BigDecimal(given[row]);
                weights[arm] = weights[arm].add(weight);
                squaredWeights = squaredWeights.add(weight.pow(2));
                largestWeight = Math.max(largestWeight, given[row]);
            }
        }
    }

    public void merge(Census other) {
        Arrays.setAll(rows, arm -> rows[arm] + other.rows[arm]);
        Arrays.setAll(weights, arm -> weights[arm].add(other.weights[arm]));
        leftOut = leftOut.plus(other.leftOut);
        largestWeight = Math.max(largestWeight, other.largestWeight);
        lowestOutcome = Math.min(lowestOutcome, other.lowestOutcome);
        highestOutcome = Math.max(highestOutcome, other.highestOutcome);
        binaryOutcome &= other.binaryOutcome;
        zeros += other.zeros;
        times |= other.times;
        squaredWeights = squaredWeights.add(other.squaredWeights);
    }

    /** Any used rows' arms, outcomes, clusters and weights. A power of two brings the weights near 1, rounding none. */
    public Study design(UsedRows used) {
        Study study = used.plain();
        if (origin() != 0) {
            double[] outcome = study.outcome();
            study = study.withOutcome(Vectors.of(outcome.length, row -> outcome[row] - origin()));
        }
        if (study.isWeighted()) {
            double[] given = study.weights();
            study = study.withWeights(
                    Vectors.of(given.length, row -> Math.scalb(given[row], -Math.getExponent(largestWeight))));
        }
        Study stratified = used.strata().map(study::withStrata).orElse(study);
        int[] arms = Arrays.stream(used.arms()).mapToInt(arm -> (int) arm).toArray();
        return used.clusters()
                .map(ids -> Strata.withClusters(stratified, ids, arms))
                .orElseGet(() -> Strata.withoutClusters(stratified, arms));
    }

    public Arms arms() {
        return arms;
    }

    public long read() {
        return used() + leftOut.total();
    }

    public long used() {
        return rows[0] + rows[1];
    }

    /** The used rows in an arm. */
    public long rows(int arm) {
        return rows[arm];
    }

    public LeftOut leftOut() {
        return leftOut;
    }

    /** The treated arm's share of the used rows' weight. */
    public double treatedShare() {
        return largestWeight == 0 ? (double) rows[1] / used() : ratio(weights[1], weights[0].add(weights[1]));
    }

    /** What {@link #design} takes from outcomes that differ only in their later digits. */
    public double origin() {
        return !times && !hasConstantOutcome() && highestOutcome - lowestOutcome < 1e-5 * Math.abs(lowestOutcome)
                ? lowestOutcome
                : 0;
    }

    /** Whether the outcome is 0 or 1, or mostly 0, so that a subgroup may have next to no other values. */
    public boolean hasEvents() {
        return binaryOutcome || (!times && 2 * zeros > used());
    }

    /** Kish's: how many rows of equal weight would be as precise. */
    public double effectiveRows() {
        return largestWeight == 0
                ? (double) used()
                : ratio(weights[0].add(weights[1]).pow(2), squaredWeights);
    }

    /** The heaviest row's share of a mean's variance; 0 without weights. */
    public double dominance() {
        return largestWeight == 0 ? 0 : ratio(new BigDecimal(largestWeight).pow(2), squaredWeights);
    }

    private static double ratio(BigDecimal part, BigDecimal whole) {
        return part.divide(whole, MathContext.DECIMAL128).doubleValue();
    }

    /** False too if the outcomes are analysed from another {@link #origin}. */
    public boolean hasNoNegativeOutcome() {
        return lowestOutcome >= 0 && origin() == 0;
    }

    public boolean hasBinaryOutcome() {
        return binaryOutcome;
    }

    public boolean hasConstantOutcome() {
        return highestOutcome - lowestOutcome <= 8 * Math.ulp(highestOutcome);
    }
}
