package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;

/** Means of a value of each row, with errors that allow for clusters, and each row's influence. */
public final class MeanScore {
    private MeanScore() {}

    /** The weighted mean. */
    public static Estimate of(Study study, double[] values) {
        return estimate(study, ArmScores.of(study, new double[values.length], values));
    }

    /** The treated rows' weighted mean less the controls'. */
    static Estimate difference(Study study, double[] values) {
        return estimate(study, ArmScores.observed(study.withOutcome(values)));
    }

    private static Estimate estimate(Study study, ArmScores scores) {
        Estimate mean = new MergeableEstimator() {
            @Override
            public String id() {
                return "mean";
            }

            @Override
            public ArmScores scores(Study rows, Context context) {
                return scores;
            }
        }.estimate(study, Context.builder().build());
        return Estimate.of(mean.effect(), mean.standardError())
                .withDegreesOfFreedom(mean.degreesOfFreedom())
                .withInfluence(mean.influence().orElseThrow());
    }
}
