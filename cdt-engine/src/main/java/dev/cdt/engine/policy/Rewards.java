package dev.cdt.engine.policy;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.arms.ScoreTable;
import dev.cdt.learn.rows.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What each action does for some rows: its score less the control's, signed so that more is better, less its cost.
 *
 * @param byAction from the control on, whose reward is 0
 */
public record Rewards(Study study, List<double[]> byAction) {

    /** The rewards of some of the table's rows. */
    public static Rewards of(ScoreTable all, Costs costs, int[] rows, boolean highIsBest) {
        ScoreTable table = all.select(rows);
        return new Rewards(
                table.study(),
                IntStream.range(0, table.armCount())
                        .mapToObj(arm -> net(
                                table.effects(arm), Vectors.select(costs.byArm().get(arm), rows), highIsBest))
                        .toList());
    }

    /** Without a share of each action's noise. */
    Rewards less(double share, List<double[]> noise) {
        return new Rewards(
                study,
                IntStream.range(0, noise.size())
                        .mapToObj(action -> Vectors.along(byAction.get(action), noise.get(action), -share))
                        .toList());
    }

    static double[] net(double[] effects, double[] costs, boolean highIsBest) {
        return Vectors.of(effects.length, row -> (highIsBest ? effects[row] : -effects[row]) - costs[row]);
    }

    /** The weighted mean of a value of each row, with an error that allows for clusters. */
    Estimate mean(double[] values) {
        Estimate mean = new MergeableEstimator() {
            @Override
            public String id() {
                return "mean";
            }

            @Override
            public ArmScores scores(Study rows, Context context) {
                return ArmScores.of(rows, new double[values.length], values);
            }
        }.estimate(study, Context.builder().build());
        return Estimate.of(mean.effect(), mean.standardError()).withDegreesOfFreedom(mean.degreesOfFreedom());
    }
}
