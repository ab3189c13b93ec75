package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.stage.Scores;

/** Means of a value of each row, with errors that allow for clusters, and each row's influence. */
public final class MeanScore {
    private MeanScore() {}

    /** The weighted mean. */
    public static Estimate of(Study study, double[] values) {
        return estimate(study, ArmScores.of(study, new double[values.length], values));
    }

    /** The difference between the arms' mean scores, with those means. */
    public static Estimate ofArms(Scores rows) {
        return sum(rows.study(), ArmScores.of(rows.study(), rows.ofArm(0), rows.ofArm(1)));
    }

    /** The treated rows' weighted mean less the controls'. */
    static Estimate difference(Study study, double[] values) {
        return estimate(study, ArmScores.observed(study.withOutcome(values)));
    }

    private static Estimate estimate(Study study, ArmScores scores) {
        Estimate mean = sum(study, scores);
        return Estimate.of(mean.effect(), mean.standardError())
                .withDegreesOfFreedom(mean.degreesOfFreedom())
                .withInfluence(mean.influence().orElseThrow());
    }

    private static Estimate sum(Study study, ArmScores scores) {
        return new MergeableEstimator() {
            @Override
            public String id() {
                return "mean";
            }

            @Override
            public ArmScores scores(Study rows, Context context) {
                return scores;
            }
        }.estimate(study, Context.builder().build());
    }
}
