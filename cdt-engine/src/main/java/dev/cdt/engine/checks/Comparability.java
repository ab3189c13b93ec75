package dev.cdt.engine.checks;

import com.google.common.collect.FluentIterable;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Study;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scores.Propensities;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** How alike the arms are where propensities vary: their overlap, and each covariate's standardised mean difference
 * before and after weighting. */
public record Comparability(
        Propensities.Clip clip,
        long clipped,
        double min,
        double max,
        Arm control,
        Arm treated,
        List<Format.Balance> balance) {
    private static final int BINS = 20;
    private static final int FEWEST_TO_NAME = 5;

    /** An arm's rows in equal bins of the propensity, and Kish's effective number of them once weighted. */
    public record Arm(List<Long> histogram, double effectiveRows) {}

    public static Comparability of(Study study, Propensities propensities, Target target) {
        double[] values = propensities.values();
        double[] treatment = study.treatment();
        double[] weights = study.weights();
        double[] inverse = Vectors.of(
                weights.length,
                row -> weights[row] * target.tilt(values[row]) / (treatment[row] == 1 ? values[row] : 1 - values[row]));
        Sides arms = Sides.of(row -> treatment[row] == 1, Vectors.allRows(values.length));
        List<Format.Balance> balance = new ArrayList<>();
        // One covariate's columns at a time, since those of all their categories might not fit in memory.
        for (Column column :
                FluentIterable.from(study.covariates().columns()).transformAndConcat(WorkingModel::encode)) {
            // The result is sent on, so it names no category that could point to a person.
            if (!study.covariates().has(column.name())
                    && Arrays.stream(column.toArray()).sum() < FEWEST_TO_NAME) {
                continue;
            }
            double[] treated = column.select(arms.left()).toArray();
            double[] control = column.select(arms.right()).toArray();
            double deviation = Math.sqrt((Vectors.variance(treated, Vectors.select(weights, arms.left()))
                            + Vectors.variance(control, Vectors.select(weights, arms.right())))
                    / 2);
            ToDoubleFunction<double[]> difference = by -> (Vectors.mean(treated, Vectors.select(by, arms.left()))
                            - Vectors.mean(control, Vectors.select(by, arms.right())))
                    / deviation;
            balance.add(new Format.Balance(
                    column.name(), difference.applyAsDouble(weights), difference.applyAsDouble(inverse)));
        }
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        return new Comparability(
                propensities.clip(),
                propensities.clipped(),
                range.getMin(),
                range.getMax(),
                arm(arms.right(), values, inverse),
                arm(arms.left(), values, inverse),
                balance);
    }

    private static Arm arm(int[] rows, double[] propensities, double[] weights) {
        long[] histogram = new long[BINS];
        double sum = 0;
        double squares = 0;
        for (int row : rows) {
            histogram[Math.min(BINS - 1, (int) (BINS * propensities[row]))]++;
            sum += weights[row];
            squares += weights[row] * weights[row];
        }
        return new Arm(Arrays.stream(histogram).boxed().toList(), sum * sum / squares);
    }
}
