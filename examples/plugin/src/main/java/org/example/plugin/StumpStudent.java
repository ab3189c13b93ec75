package org.example.plugin;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Sample;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Student;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;

/** Makes the one split, at a decile of some covariate, that best separates the teacher's predictions. */
public final class StumpStudent implements Student {
    @Override
    public String id() {
        return "stump";
    }

    @Override
    public String description() {
        return "A single split";
    }

    @Override
    public RuleSet fit(Sample sample, Context context) {
        double[] target = sample.target();
        List<Rule> leaves = List.of(Rule.of());
        double best = 0;
        for (Column column : sample.covariates().columns()) {
            context.workers().checkCancelled();
            double[] sorted = Arrays.stream(column.toArray()).sorted().toArray();
            for (int decile = 1; decile < 10; decile++) {
                Condition low = Condition.lessThan(column.name(), sorted[sorted.length * decile / 10]);
                double gain = gain(target, low.on(sample.covariates()));
                if (gain > best) {
                    best = gain;
                    leaves = List.of(Rule.of(low), Rule.of(low.negate()));
                }
            }
        }
        return RuleSet.partition(leaves);
    }

    /** The sum of squares between the two sides, times the number of rows. */
    private static double gain(double[] target, IntPredicate isLow) {
        DoubleSummaryStatistics low = new DoubleSummaryStatistics();
        DoubleSummaryStatistics high = new DoubleSummaryStatistics();
        for (int row = 0; row < target.length; row++) {
            (isLow.test(row) ? low : high).accept(target[row] - target[0]);
        }
        return Math.pow(low.getAverage() - high.getAverage(), 2) * low.getCount() * high.getCount();
    }
}
