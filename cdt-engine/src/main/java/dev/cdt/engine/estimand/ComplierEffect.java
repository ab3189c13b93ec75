package dev.cdt.engine.estimand;

import com.google.common.base.Suppliers;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.design.Uptake;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The effect of taking a treatment, on those who take it only if they are assigned to it: the effect of assignment on the outcome,
 * over its effect on what is taken (Angrist, Imbens and Rubin 1996).
 */
final class ComplierEffect implements Estimand {
    /** From this many standard errors of compliance on, the usual interval holds its level (Lee and others 2022). */
    private static final double STRONG = 10.24;

    private final double[] taken;
    private final Study plain;
    private final Scores outcome;
    private final double[] compliance;
    private final Supplier<double[]> expectedCompliance;

    ComplierEffect(Uptake uptake, Models models) {
        taken = uptake.taken();
        plain = Strata.levelled(models.split().study());
        outcome = models.differences();
        compliance = models.scoresOf(taken).effects();
        Estimate overall = MeanScore.of(outcome.study(), compliance);
        if (Vectors.isConstant(taken) || !(Math.abs(overall.effect()) > overall.standardError())) {
            throw uptake.movesNoOne(plain);
        }
        expectedCompliance = Suppliers.memoize(() -> models.scoresOf(compliance).predictions(0));
    }

    /** The common effect is taken from those who took the treatment. */
    @Override
    public Optional<double[]> transformed(int[] rows) {
        Scores own = outcome.select(rows);
        double common = CommonRatio.of(
                own.effects(),
                Vectors.select(compliance, rows),
                Vectors.select(expectedCompliance.get(), rows),
                own.study().weights());
        return Optional.of(Vectors.along(
                own.study().outcome(), Vectors.select(taken, rows), Double.isFinite(common) ? -common : 0));
    }

    @Override
    public Reported effect(Scores all, Supplier<int[]> group, Reported difference) {
        if (!Reported.hasError(difference.estimate())) {
            return difference.rescaled(Reported.UNKNOWN);
        }
        int[] rows = group.get();
        Scores own = all.select(rows);
        return quotient(
                own.effects(),
                Vectors.select(compliance, rows),
                values -> MeanScore.of(own.study(), values),
                difference,
                true);
    }

    @Override
    public Reported unadjusted(int[] rows, Reported difference) {
        Study own = plain.select(rows);
        return ArmCounts.of(own).allowsEstimate()
                ? quotient(
                        own.outcome(),
                        Vectors.select(taken, rows),
                        values -> MeanScore.difference(own, values),
                        difference,
                        false)
                : difference.rescaled(Reported.UNKNOWN);
    }

    @Override
    public String whyNoInterval() {
        return "assignment moves too few people to bound the effect";
    }

    /**
     * One contrast over another. Where the second is weak, the interval is Fieller's: every θ for which that of y − θ d could be 0.
     *
     * @param cautious whether the error is then that of the interval's longer side, for whatever compares subgroups by their errors
     */
    private static Reported quotient(
            double[] y, double[] d, Function<double[], Estimate> contrast, Reported difference, boolean cautious) {
        Estimate moved = contrast.apply(d);
        double b = moved.effect();
        double effect = contrast.apply(y).effect() / b;
        if (!Double.isFinite(effect)) {
            return difference
                    .rescaled(Reported.UNKNOWN, Bounds.everything(Double.NaN))
                    .withCompliance(moved);
        }
        double[] rest = Vectors.along(y, d, -effect);
        Estimate linearised = contrast.apply(Vectors.of(rest.length, i -> rest[i] / b));
        double error = linearised.standardError();
        double degrees = linearised.degreesOfFreedom();
        double[] influence = linearised.influence().orElseThrow();
        Estimate usual =
                Estimate.of(effect, error).withDegreesOfFreedom(degrees).withInfluence(influence);
        double weakness = moved.standardError() / Math.abs(b);
        if (!(weakness * STRONG > 1) || !Reported.hasError(usual)) {
            return difference.rescaled(usual).withCompliance(moved);
        }
        double t = StudentT.critical(degrees);
        double lead = 1 - t * t * weakness * weakness;
        if (lead <= 0) {
            return difference
                    .rescaled(Estimate.of(effect, cautious ? Double.NaN : error), Bounds.everything(effect))
                    .withCompliance(moved);
        }
        // The two errors' correlation, from the variance of their sum. With δ = (θ − effect) / error and
        // w = weakness, the set is δ² ≤ t² (1 − 2 δ w correlation + δ² w²).
        double summed = contrast.apply(Vectors.of(rest.length, i -> (rest[i] / error + d[i] / weakness) / b))
                .standardError();
        double pull = t * t * weakness * (summed * summed / 2 - 1);
        double reach = Math.sqrt(pull * pull + lead * t * t);
        Bounds bounds =
                new Bounds(effect, effect - error * (reach + pull) / lead, effect + error * (reach - pull) / lead);
        return difference
                .rescaled(cautious ? bounds.asEstimate(degrees).withInfluence(influence) : usual, bounds)
                .withCompliance(moved);
    }
}
