package dev.cdt.engine.design;

import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import java.io.Serializable;
import java.util.Arrays;

/** The weighted sums of some rows' outcomes, for what a sample of them may have too few events to show. */
public final class OutcomeSums implements Serializable {
    private static final long serialVersionUID = 1;

    /** For the outcomes of 0, and then for the others. */
    private final long[] rows = new long[2];

    private final double[] weights = new double[2];
    private final double[] heaviest = new double[2];

    /** The sums of w y and w y². */
    private final double[] weighted = new double[2];

    /** The sums of w², w² y and w² y². */
    private final double[] squared = new double[3];

    public static OutcomeSums of(Study study) {
        OutcomeSums sums = new OutcomeSums();
        double[] outcome = study.outcome();
        double[] weights = study.weights();
        for (int row = 0; row < outcome.length; row++) {
            sums.add(outcome[row], weights[row]);
        }
        return sums;
    }

    void add(double outcome, double weight) {
        int kind = outcome == 0 ? 0 : 1;
        rows[kind]++;
        weights[kind] += weight;
        heaviest[kind] = Math.max(heaviest[kind], weight);
        weighted[0] += weight * outcome;
        weighted[1] += weight * outcome * outcome;
        squared[0] += weight * weight;
        squared[1] += weight * weight * outcome;
        squared[2] += weight * weight * outcome * outcome;
    }

    OutcomeSums merge(OutcomeSums other) {
        Arrays.setAll(rows, kind -> rows[kind] + other.rows[kind]);
        Arrays.setAll(weights, kind -> weights[kind] + other.weights[kind]);
        Arrays.setAll(heaviest, kind -> Math.max(heaviest[kind], other.heaviest[kind]));
        Arrays.setAll(weighted, power -> weighted[power] + other.weighted[power]);
        Arrays.setAll(squared, power -> squared[power] + other.squared[power]);
        return this;
    }

    /** Those whose outcome is not 0, or else the others. */
    public long rows(boolean events) {
        return rows[events ? 1 : 0];
    }

    /** Kish's effective number takes any row to weigh Σw² / Σw. This is that over the most that one of those rows weighs. */
    public double lightness(boolean events) {
        return squared[0] / weight() / heaviest[events ? 1 : 0];
    }

    /** Of the outcomes that are not 0. */
    public double meanSquare() {
        return weighted[1] / weights[1];
    }

    /** With the error that it would have if the rows were independent. */
    public Estimate mean() {
        double mean = weighted[0] / weight();
        double squares = squared[2] - 2 * mean * squared[1] + mean * mean * squared[0];
        return Estimate.of(mean, Math.sqrt(Math.max(0, squares)) / weight());
    }

    private double weight() {
        return weights[0] + weights[1];
    }
}
