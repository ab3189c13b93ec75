package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;

/** The weighted mean of a value of each row, with an error that allows for clusters. */
public final class MeanScore {
    private MeanScore() {}

    public static Estimate of(Study study, double[] values) {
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
