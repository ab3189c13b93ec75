package dev.cdt.engine.inference;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.design.Factor;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.estimand.GroupEstimates;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Widens the errors for the outcome model's guess about rows that an arm does not reach. No residual corrects that guess,
 * and the scores' spread does not show it. An interval allows for its being off by a standard deviation of the outcome.
 *
 * @param shares for a group, the share of its weight that each arm does not reach
 */
record Extrapolation(GroupEstimates plain, IntFunction<double[]> shares, double deviation) implements GroupEstimates {
    /** The shares are those of the training rows, since on a cluster no others are in memory. */
    static GroupEstimates allowFor(GroupEstimates plain, Groups groups, ArmFit fit, Target target) {
        Study study = fit.split().training();
        Propensities propensities = fit.propensities().select(fit.split().trainingRows());
        double[] weights = study.weights();
        List<IntPredicate> unreached = List.of(propensities.unreached(0, target), propensities.unreached(1, target));
        if (IntStream.range(0, weights.length).noneMatch(unreached.get(0).or(unreached.get(1)))) {
            return plain;
        }
        return new Extrapolation(
                plain,
                group -> {
                    int[] rows = Vectors.rowsWhere(weights.length, members(groups, group, Factor.testable(study)));
                    return Vectors.of(
                            2,
                            arm -> rows.length == 0
                                    ? 0
                                    : Vectors.mean(
                                            Vectors.of(
                                                    rows.length,
                                                    i -> unreached.get(arm).test(rows[i]) ? 1 : 0),
                                            Vectors.select(weights, rows)));
                },
                Math.sqrt(Vectors.variance(study.outcome(), weights)));
    }

    private static IntPredicate members(Groups groups, int group, Table covariates) {
        for (int rule = 0; rule < groups.rules().size(); rule++) {
            if (group == groups.meeting(rule) || group == groups.failing(rule)) {
                IntPredicate meets = groups.rules().get(rule).on(covariates);
                return group == groups.meeting(rule) ? meets : meets.negate();
            }
        }
        return row -> true;
    }

    /** The two arms' guesses are taken to err in opposite ways, which is the worst case for their difference. */
    @Override
    public Estimate estimate(int group) {
        Estimate estimate = plain.estimate(group);
        if (!Reported.hasError(estimate)) {
            return estimate;
        }
        double[] errors = Arrays.stream(shares.apply(group))
                .map(share -> share * deviation / 2)
                .toArray();
        Estimate wider = Estimate.of(estimate.effect(), Math.hypot(estimate.standardError(), errors[0] + errors[1]))
                .withDegreesOfFreedom(estimate.degreesOfFreedom());
        Estimate withMeans = estimate.armMeans()
                .map(arms -> wider.withArmMeans(ArmMeans.of(
                        arms.treated(),
                        arms.control(),
                        arms.treatedVariance() + errors[1] * errors[1],
                        arms.controlVariance() + errors[0] * errors[0],
                        arms.covariance() - errors[0] * errors[1])))
                .orElse(wider);
        return estimate.scoreSums().map(withMeans::withScoreSums).orElse(withMeans);
    }

    @Override
    public Optional<double[][]> correlation(int... groups) {
        return plain.correlation(groups);
    }
}
