package dev.cdt.engine.checks;

import dev.cdt.api.data.Study;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Census;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.DoubleFunction;

/** Outcomes that are missing more in one arm. No file shows what they were, so this is a caveat, with bounds. */
final class Attrition {
    /** The gap must be this many standard errors, which chance gives once in 200, and this large. */
    private static final double DEVIATE = 2.8;

    private static final double LEAST_GAP = 0.01;

    private Attrition() {}

    /** The share of an arm's rows that have no outcome. */
    static double share(Census census, int arm) {
        return missing(census, arm) / (missing(census, arm) + census.rows(arm));
    }

    static Optional<String> describe(Inspection data) {
        Census census = data.cohort().census();
        double treated = census.rows(1) + missing(census, 1);
        double control = census.rows(0) + missing(census, 0);
        double pooled = census.leftOut().missingOutcome() / (treated + control);
        double error = Math.sqrt(pooled * (1 - pooled) * (1 / treated + 1 / control));
        if (Math.abs(share(census, 1) - share(census, 0)) <= Math.max(LEAST_GAP, DEVIATE * error)) {
            return Optional.empty();
        }
        return Optional.of("Missingness differs by arm: the outcome is missing in " + Words.percent(share(census, 1))
                + " of treated rows and "
                + Words.percent(share(census, 0)) + " of control rows, so those who remain may not be comparable."
                + (data.roles().event() == null ? bounds(data) : ""));
    }

    /** Lee's (2009) trimming bounds, and Horowitz and Manski's (2000) for outcomes within the observed range. */
    private static String bounds(Inspection data) {
        Census census = data.cohort().census();
        Study study = data.levelled();
        double kept = 1 - Math.max(share(census, 0), share(census, 1));
        DoubleSummaryStatistics range = Arrays.stream(study.outcome()).summaryStatistics();
        double[] trimmed = new double[2];
        double[] worst = new double[2];
        for (int arm = 0; arm < 2; arm++) {
            Study own = study.select(arm == 1 ? study.treatedRows() : study.controlRows());
            double lost = share(census, arm);
            for (int end = 0; end < 2; end++) {
                boolean high = end == arm;
                double sign = 2 * arm - 1;
                trimmed[end] += sign * meanOfExtremes(own, kept / (1 - lost), high);
                worst[end] += sign
                        * ((1 - lost) * meanOfExtremes(own, 1, high) + lost * (high ? range.getMax() : range.getMin()));
            }
        }
        DoubleFunction<String> text =
                bound -> Words.rounded(Math.abs(bound) < Vectors.resolution(study.outcome()) ? 0 : bound);
        return " If only the extra losses are selective, the "
                + (data.settings().observational() ? "unadjusted difference" : "effect")
                + " lies between " + text.apply(trimmed[0]) + " and " + text.apply(trimmed[1])
                + ". If the missing outcomes could be anything in the observed range, it lies between "
                + text.apply(worst[0]) + " and "
                + text.apply(worst[1]) + ". These bounds do not allow for chance.";
    }

    /** The mean of the highest or the lowest outcomes, which hold this share of the weight. */
    private static double meanOfExtremes(Study rows, double share, boolean highest) {
        double[] outcome = rows.outcome();
        double[] weights = rows.weights();
        double wanted = share * Arrays.stream(weights).sum();
        double left = wanted;
        double sum = 0;
        for (int row : Grouping.by(Vectors.of(outcome.length, i -> highest ? -outcome[i] : outcome[i])).order) {
            double taken = Math.min(left, weights[row]);
            sum += taken * outcome[row];
            left -= taken;
        }
        return sum / wanted;
    }

    private static double missing(Census census, int arm) {
        return (double)
                (arm == 1
                        ? census.leftOut().missingTreatedOutcome()
                        : census.leftOut().missingControlOutcome());
    }
}
