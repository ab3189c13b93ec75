package dev.cdt.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.cdt.api.Workers;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** The tests that an {@link Estimator} must pass. Extend it and name the estimator in {@link #id()}. */
public abstract class EstimatorContract extends PluginContract<Estimator> {
    /** With this many, true coverage of 94% is seen as less than 90% about once in 10,000 times. */
    private static final int TRIALS = 500;

    private static final double LEAST_COVERAGE = 0.9;
    private static final double NORMAL_975 = 1.959964;

    protected EstimatorContract() {
        super(Estimator.class);
    }

    /**
     * Its 95% intervals cover the truth, and are not needlessly wide, when the arms differ in size and spread. The truth
     * is the average effect in the rows at hand, which intervals for their population cover too.
     */
    @Test
    public void coversTheTruth() {
        assertCovers(Trait.UNEQUAL_ARMS);
    }

    /** They do so with weights. */
    @Test
    public void coversTheTruthWithWeightsIfDeclared() {
        assumeDeclared(Capability.WEIGHTS);
        assertCovers(Trait.WEIGHTS);
    }

    /** They do so when the rows of a cluster share their arm and their noise. */
    @Test
    public void coversTheTruthWithClustersIfDeclared() {
        assumeDeclared(Capability.CLUSTERS);
        assertCovers(Trait.CLUSTERS);
    }

    /** They do so when treatment depends on a covariate. */
    @Test
    public void coversTheTruthUnderConfoundingIfDeclared() {
        assumeDeclared(Capability.CONFOUNDING);
        assertCovers(Trait.CONFOUNDING);
    }

    /** Its influence values and arm means, if it gives them, agree with its standard error and effect. */
    @Test
    public void agreesWithItself() {
        Estimate estimate = estimate(Simulation.of(50, ROWS), Workers.of(1));
        estimate.influence()
                .ifPresent(influence -> assertEquals(
                        estimate.standardError(),
                        Math.sqrt(Arrays.stream(influence)
                                .map(share -> share * share)
                                .sum()),
                        0.2 * estimate.standardError(),
                        "The influence values, squared and added up, must come to about the variance."));
        estimate.armMeans()
                .ifPresent(means -> assertEquals(
                        estimate.effect(),
                        means.treated() - means.control(),
                        1e-6,
                        "The arm means must differ by the effect."));
    }

    @Override
    final Supplier<Object> fit(Simulation data, Workers workers) {
        Estimate estimate = estimate(data, workers);
        return () -> List.of(estimate.effect(), estimate.standardError(), estimate.degreesOfFreedom());
    }

    @Override
    final void assertRecovers(Simulation data) {
        assertEquals(
                data.averageEffect(),
                estimate(data, Workers.of(2)).effect(),
                Simulation.UNIT / 2,
                "The estimate is far from the average effect.");
    }

    private void assertCovers(Trait trait) {
        int covered = 0;
        double variances = 0;
        double squaredErrors = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            Simulation data = Simulation.of(1000 + trial, 2 * FEW_ROWS, trait);
            Estimate estimate = estimate(data, Workers.of(1));
            double error = estimate.effect() - data.sampleEffect();
            covered += Math.abs(error) <= criticalValue(estimate.degreesOfFreedom()) * estimate.standardError() ? 1 : 0;
            variances += estimate.standardError() * estimate.standardError();
            squaredErrors += Math.pow(estimate.effect() - data.averageEffect(), 2);
        }
        assertTrue(
                covered >= LEAST_COVERAGE * TRIALS,
                "Its 95% intervals covered the truth in " + covered + " of " + TRIALS + " simulated studies.");
        assertTrue(variances <= 4 * squaredErrors, "Its standard errors are more than twice its actual errors.");
    }

    /** The 97.5% point of Student's t, by the first terms of its Cornish-Fisher expansion. */
    private static double criticalValue(double degrees) {
        double z = NORMAL_975;
        return z
                + (Math.pow(z, 3) + z) / (4 * degrees)
                + (5 * Math.pow(z, 5) + 16 * Math.pow(z, 3) + 3 * z) / (96 * degrees * degrees);
    }

    private Estimate estimate(Simulation data, Workers workers) {
        Estimator estimator = plugin();
        Estimate estimate = estimator.estimate(
                contexts().study(estimator, data), contexts().withPredictions(estimator, data, workers));
        assertTrue(Double.isFinite(estimate.effect()), "The effect is " + estimate.effect() + ".");
        estimate.influence().ifPresent(influence -> finite(influence, data.rows()));
        return estimate;
    }
}
