package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Arms;
import dev.cdt.engine.document.PlannedFormat;
import dev.cdt.engine.estimand.Correlations;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.StudentT;
import dev.cdt.engine.result.ArmEffect;
import dev.cdt.engine.result.Effect;
import dev.cdt.engine.result.Subgroup;
import dev.cdt.engine.stage.HeterogeneityTest;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Compares a planned factor's levels with each other, and with what a stored result found in them. */
record Interactions(HeterogeneityTest test) {
    @Inject
    Interactions {}

    /** Of the levels' effects. */
    PlannedFormat.Interaction ofEffects(String scale, FactorEstimates factor) {
        return test(scale, factor, factor.effects(), factor.usable(), factor.correlation());
    }

    /** Of the levels' risk or hazard ratios, or their differences if the effects are something else. How these move together is not known, so levels that share clusters get no test. */
    PlannedFormat.Interaction onAnother(String scale, FactorEstimates factor) {
        List<Estimate> others = factor.levels().stream()
                .map(
                        scale.equals("difference")
                                ? level -> level.effect().asDifference().estimate()
                                : FactorEstimates.Level::logRatio)
                .toList();
        int[] usable = Vectors.rowsWhere(others.size(), g -> Reported.hasError(others.get(g)));
        return test(
                scale,
                factor,
                others,
                usable,
                factor.sharesClusters()
                        ? Optional.empty()
                        : Optional.of(Correlations.toCorrelation(new double[usable.length][usable.length])));
    }

    /** Whether one arm's effects in a stored result's factors bear out what it found. */
    static Replication replication(List<FactorEstimates> stored, String arm, Estimand estimand) {
        return Replication.jointly(stored.stream()
                .map(factor -> replication(factor, arm, estimand))
                .toList());
    }

    /** A stored subgroup's effect for the arm of this name. */
    static Effect earlier(Subgroup subgroup, String arm) {
        return ofArm(subgroup, arm).map(ArmEffect::effect).orElseGet(subgroup::effect);
    }

    private static Optional<ArmEffect> ofArm(Subgroup subgroup, String arm) {
        return subgroup.arms().stream()
                .filter(own -> Arms.find(List.of(own.arm()), arm).isPresent())
                .findFirst();
    }

    private static Replication replication(FactorEstimates factor, String arm, Estimand estimand) {
        int[] usable = factor.usable();
        if (usable.length < 2 || factor.correlation().isEmpty()) {
            return Replication.UNTESTED;
        }
        double[][] correlation = factor.correlation().get();
        List<Estimate> later =
                IntStream.of(usable).mapToObj(factor.effects()::get).toList();
        Subgroup first = factor.factor().levels().get(0).earlier().orElseThrow();
        Optional<Effect> contrast = ofArm(first, arm).map(ArmEffect::contrast).orElseGet(first::contrast);
        if (contrast.isPresent()) {
            return Replication.ofContrasts(
                    List.of(estimate(contrast.get(), estimand)),
                    List.of(Reported.difference(later.get(0), later.get(1), correlation[0][1])));
        }
        List<Estimate> before = IntStream.of(usable)
                .mapToObj(g -> factor.factor()
                        .levels()
                        .get(g)
                        .earlier()
                        .map(subgroup -> estimate(earlier(subgroup, arm), estimand))
                        .orElse(Reported.UNKNOWN))
                .toList();
        return Replication.ofPartition(before, later, correlation);
    }

    private static Estimate estimate(Effect effect, Estimand estimand) {
        return estimand.held(effect.estimate(), effect.standardError());
    }

    private PlannedFormat.Interaction test(
            String scale, FactorEstimates factor, List<Estimate> all, int[] usable, Optional<double[][]> correlation) {
        List<Estimate> estimates = IntStream.of(usable).mapToObj(all::get).toList();
        return correlation
                .filter(matrix -> usable.length > 1)
                .flatMap(matrix -> EqualEffectsTest.of(estimates, matrix, test))
                .map(made -> new PlannedFormat.Interaction(
                        scale,
                        made.statistic(),
                        made.degreesOfFreedom(),
                        made.p(),
                        made.pChiSquared(),
                        trend(factor, usable, estimates, correlation.orElseThrow())))
                .orElse(new PlannedFormat.Interaction(scale, Double.NaN, 0, Double.NaN, Double.NaN, Double.NaN));
    }

    /** The slope of the effects on the levels' ranks, each weighted by n₁ n₀ / (n₁ + n₀) as a regression would weight it. */
    private static double trend(
            FactorEstimates factor, int[] usable, List<Estimate> estimates, double[][] correlation) {
        List<Estimate> ranks = IntStream.of(usable)
                .mapToObj(g -> {
                    ArmCounts rows = factor.levels().get(g).rows();
                    return Estimate.of(
                            factor.factor().levels().get(g).rank(),
                            Math.sqrt(1.0 / rows.treated() + 1.0 / rows.control()));
                })
                .toList();
        int[] ranked = Vectors.rowsWhere(ranks.size(), g -> Reported.hasError(ranks.get(g)));
        if (ranked.length < 3) {
            return Double.NaN;
        }
        Estimate slope = Replication.slope(ranks, estimates, correlation, ranked);
        return StudentT.twoSidedP(slope.effect() / slope.standardError(), slope.degreesOfFreedom());
    }
}
