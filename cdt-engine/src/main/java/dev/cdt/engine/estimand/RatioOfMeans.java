package dev.cdt.engine.estimand;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The treated arm's mean over the control's: a lift, or a risk ratio. */
final class RatioOfMeans implements Ratio {
    private final Scores scores;

    RatioOfMeans(String outcome, Models models) {
        Study study = models.split().study();
        String name = "--scale ratio divides one arm's mean of " + Words.quoted(outcome) + " by the other's";
        if (models.split().cohort().census().origin() != 0) {
            throw new InputException(name + ", and it varies so little that every ratio would be 1. Drop --scale.");
        }
        Cohort cohort = models.split().cohort();
        boolean signed = cohort.isSample()
                ? !cohort.census().hasNoNegativeOutcome()
                : Arrays.stream(study.outcome()).anyMatch(value -> value < 0);
        for (int arm = 0; arm < 2; arm++) {
            int[] rows = arm == 0 ? study.controlRows() : study.treatedRows();
            Estimate mean = cohort.isSample()
                    ? cohort.census().outcomes(arm).mean()
                    : MeanScore.of(study.select(rows), Vectors.select(study.outcome(), rows));
            if (!(mean.effect() > (signed ? 2 * mean.standardError() : 0))) {
                throw new InputException(
                        name + ", so both must be clearly positive, and one is " + Words.rounded(mean.effect())
                                + ". Drop --scale, or give an outcome that is positive on average, such as a level in place of a change.");
            }
        }
        scores = models.differences();
    }

    /** The treated outcomes are divided by the common ratio. */
    @Override
    public Optional<double[]> transformed(int[] rows) {
        Scores own = scores.select(rows);
        double common = CommonRatio.of(
                own.ofArm(1),
                own.ofArm(0),
                Vectors.average(List.of(own.predictions(0), own.predictions(1))),
                own.study().weights());
        double divisor = common > 0 && Double.isFinite(common) ? common : 1;
        double[] outcome = own.study().outcome();
        int[] arms = own.arms();
        return Optional.of(Vectors.of(rows.length, i -> arms[i] == 1 ? outcome[i] / divisor : outcome[i]));
    }

    @Override
    public Reported effect(Scores all, Supplier<int[]> rows, Reported difference) {
        return ratio(difference);
    }

    @Override
    public Reported unadjusted(int[] rows, Reported difference) {
        return ratio(difference);
    }

    /** The difference's report has the ratio's interval: Koopman's where events are few, and else the delta method's. */
    private static Reported ratio(Reported difference) {
        if (Reported.hasError(difference.estimate())
                && difference.estimate().armMeans().isEmpty()) {
            throw new InputException(
                    "--scale ratio needs each arm's mean, which this estimator does not give. Drop --estimator.");
        }
        return difference
                .ratio()
                .filter(ratio -> ratio.lower() > 0 && Double.isFinite(ratio.upper()))
                .map(Bounds::logarithms)
                .map(bounds -> difference.rescaled(
                        bounds.asEstimate(difference.estimate().degreesOfFreedom()), bounds))
                .orElseGet(() -> difference.rescaled(Reported.UNKNOWN));
    }

    @Override
    public boolean isRatioOfMeans() {
        return true;
    }

    @Override
    public String whyNoInterval() {
        return "an arm's mean is not above 0";
    }
}
