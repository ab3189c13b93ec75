package dev.cdt.api.sums;

import java.io.Serializable;

/**
 * Running weighted means for the two arms, over a row, a cluster or a whole subgroup. Totals merge, and stay accurate
 * whatever the outcome's origin.
 */
public final class ArmTotals implements Serializable {
    private static final long serialVersionUID = 1;

    static final int CONTROL = 0;
    static final int TREATED = 1;

    final double[] weight = new double[2];
    final double[] mean = new double[2];
    private final double[] squares = new double[2];

    /** Of no rows. */
    public ArmTotals() {}

    /** Adds a value for an arm: 1 for treated, 0 for control. */
    public void add(int arm, double value, double valueWeight) {
        add(arm, value, valueWeight, valueWeight * valueWeight);
    }

    private void add(int arm, double value, double valueWeight, double squaredWeights) {
        if (valueWeight > 0) {
            squares[arm] += squaredWeights;
            weight[arm] += valueWeight;
            mean[arm] += valueWeight / weight[arm] * (value - mean[arm]);
        }
    }

    public void merge(ArmTotals other) {
        for (int arm = 0; arm < 2; arm++) {
            add(arm, other.mean[arm], other.weight[arm], other.squares[arm]);
        }
    }

    /** Kish's: how many values of equal weight an arm's are worth. */
    public double effectiveRows(int arm) {
        return weight[arm] * weight[arm] / squares[arm];
    }

    /** This part's share of the error in the whole's difference of means. */
    public double influenceOn(ArmTotals whole) {
        return influenceOn(whole, TREATED) - influenceOn(whole, CONTROL);
    }

    /** The same, for the logarithm of the whole's ratio of means; 0 if it has none. */
    public double influenceOnRatio(ArmTotals whole) {
        return whole.mean[TREATED] > 0 && whole.mean[CONTROL] > 0
                ? influenceOn(whole, TREATED) / whole.mean[TREATED] - influenceOn(whole, CONTROL) / whole.mean[CONTROL]
                : 0;
    }

    double influenceOn(ArmTotals whole, int arm) {
        return weight[arm] / whole.weight[arm] * (mean[arm] - whole.mean[arm]);
    }

    public void clear() {
        for (int arm = 0; arm < 2; arm++) {
            weight[arm] = 0;
            mean[arm] = 0;
            squares[arm] = 0;
        }
    }
}
