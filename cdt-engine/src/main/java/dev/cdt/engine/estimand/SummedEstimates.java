package dev.cdt.engine.estimand;

/** What the sums make of each of the {@link Groups}. They know each arm's mean, and so the ratios too. */
public interface SummedEstimates extends GroupEstimates {
    /** Of the logarithms of the ratios of means, in groups that share no rows. */
    double[][] correlationOfRatios(int... groups);
}
