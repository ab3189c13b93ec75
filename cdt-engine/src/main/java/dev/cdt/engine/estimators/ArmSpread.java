package dev.cdt.engine.estimators;

import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import java.io.Serializable;

/**
 * The sampling covariance of two arms' means, summed over independent units: HC2 for rows, CR2 for clusters. Spreads
 * about the same totals merge.
 */
public final class ArmSpread implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int BOTH = 2;

    private final ArmTotals whole;
    private final double[] variance = new double[2];
    private double covariance;
    private double differenceVariance;

    /** For each arm and for both, the units' shares of the weight, squared and to the fourth power. */
    private final double[] squares = new double[3];

    private final double[] fourths = new double[3];
    private final ScoreSums scoreSums = new ScoreSums();
    private boolean anyUnitHasBothArms;

    public ArmSpread(ArmTotals whole) {
        this.whole = whole;
    }

    /** Adds one row, or one cluster's rows in this subgroup. */
    public void add(ArmTotals unit) {
        double treated = error(unit, ArmTotals.TREATED);
        double control = error(unit, ArmTotals.CONTROL);
        variance[ArmTotals.TREATED] += treated * treated;
        variance[ArmTotals.CONTROL] += control * control;
        covariance += treated * control;
        differenceVariance += (treated - control) * (treated - control);
        double treatedShare = unit.weight[ArmTotals.TREATED] / whole.weight[ArmTotals.TREATED];
        double controlShare = unit.weight[ArmTotals.CONTROL] / whole.weight[ArmTotals.CONTROL];
        addShare(ArmTotals.TREATED, treatedShare);
        addShare(ArmTotals.CONTROL, controlShare);
        addShare(BOTH, treatedShare + controlShare);
        scoreSums.add(unit.influenceOn(whole), treatedShare);
        anyUnitHasBothArms |= treatedShare > 0 && controlShare > 0;
    }

    public ArmSpread merge(ArmSpread other) {
        for (int i = 0; i <= BOTH; i++) {
            squares[i] += other.squares[i];
            fourths[i] += other.fourths[i];
        }
        variance[0] += other.variance[0];
        variance[1] += other.variance[1];
        covariance += other.covariance;
        differenceVariance += other.differenceVariance;
        scoreSums.merge(other.scoreSums);
        anyUnitHasBothArms |= other.anyUnitHasBothArms;
        return this;
    }

    public Estimate estimate() {
        double treated = whole.mean[ArmTotals.TREATED];
        double control = whole.mean[ArmTotals.CONTROL];
        return Estimate.of(treated - control, Math.sqrt(differenceVariance))
                .withDegreesOfFreedom(degreesOfFreedom())
                .withArmMeans(ArmMeans.of(
                        treated, control, variance[ArmTotals.TREATED], variance[ArmTotals.CONTROL], covariance));
    }

    /** Meaningful only if the estimator {@linkplain MergeableEstimator#isMeanOfScores is a mean of scores}. */
    public ScoreSums scoreSums() {
        return scoreSums;
    }

    /** Welch and Satterthwaite's, with each arm's effective number of units in place of its rows. */
    private double degreesOfFreedom() {
        double treated = Math.max(0, variance[ArmTotals.TREATED] - covariance);
        double control = Math.max(0, variance[ArmTotals.CONTROL] - covariance);
        double share = treated + control > 0 ? treated / (treated + control) : 0.5;
        double welch = 1
                / (share * share / degrees(ArmTotals.TREATED) + (1 - share) * (1 - share) / degrees(ArmTotals.CONTROL));
        return anyUnitHasBothArms ? Math.min(welch, degrees(BOTH)) : welch;
    }

    private double degrees(int arm) {
        double units = squares[arm] * squares[arm] / fourths[arm];
        return units > 2 ? units - 1 : 1;
    }

    private double error(ArmTotals unit, int arm) {
        double leverage = unit.weight[arm] / whole.weight[arm];
        return leverage > 0 && leverage < 1 ? unit.influenceOn(whole, arm) / Math.sqrt(1 - leverage) : 0;
    }

    private void addShare(int arm, double share) {
        squares[arm] += share * share;
        fourths[arm] += share * share * share * share;
    }
}
