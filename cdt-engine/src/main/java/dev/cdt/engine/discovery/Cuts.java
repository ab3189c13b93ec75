package dev.cdt.engine.discovery;

import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Factor;
import dev.cdt.engine.evidence.Residuals;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The ways to cut one subgroup on one covariate, judged by how clearly the rows' terms step there. A step is set against
 * the larger of the pooled variance and the two sides' own, since a few outliers make a great step by the first alone.
 */
final class Cuts {
    /** A cut, with its squared deviate less a penalty for being lopsided. */
    record Cut(Condition condition, double score) {}

    /** Being missing is one cut beside a hundred thresholds, and the likelier for it. */
    private static final double SIMPLER = 4;

    private final Factor factor;
    private final Residuals residuals;
    private final int[] rows;
    private final LeastSize leastSize;

    /** For a number, the rows in order with the missing ones last, and then with those first. */
    private final List<SplitCandidates> lines = new ArrayList<>();

    Cuts(Factor factor, Residuals residuals, int[] rows, LeastSize leastSize) {
        this.factor = factor;
        this.residuals = residuals;
        this.rows = rows;
        this.leastSize = leastSize;
        if (!factor.column().isCategorical()) {
            SplitCandidates.ofNumbers(factor.column(), rows, leastSize).forEach(lines::add);
        }
    }

    /** Categories are put in order of their mean term. */
    Optional<Cut> best(double[] terms) {
        return (factor.column().isCategorical() ? List.of(byMeans(terms)) : lines)
                .stream().flatMap(line -> best(line, terms).stream()).max(Comparator.comparingDouble(Cut::score));
    }

    private Optional<Cut> best(SplitCandidates line, double[] terms) {
        double total = 0;
        double variance = 0;
        int[] arms = residuals.rows().arms();
        double[] weights = residuals.rows().weights();
        Scatter all = new Scatter();
        for (int row : rows) {
            all.add(arms[row], weights[row], terms[row]);
            total += terms[row];
            variance += residuals.variance(row);
        }
        int best = 0;
        double bestScore = Double.NEGATIVE_INFINITY;
        double sum = 0;
        double share = 0;
        Scatter before = new Scatter();
        for (int cut = 1; cut < rows.length; cut++) {
            int row = line.order()[cut - 1];
            before.add(arms[row], weights[row], terms[row]);
            sum += terms[row];
            share += residuals.variance(row) / variance;
            double step = sum - share * total;
            double squared = step * step / (variance * share * (1 - share));
            // Only a cut that could win needs its own variance and its penalty.
            if (line.open().get(cut) && squared + SIMPLER > bestScore) {
                boolean presence = factor.column().isMissing(line.order()[cut]);
                double own = (1 - share) * (1 - share) * before.variance()
                        + share * share * all.without(before).variance();
                double score = (own > 0 ? Math.min(squared, step * step / own) : squared)
                        + (presence ? SIMPLER : 0)
                        + 2 * StrictMath.log(4.0 * cut / rows.length * (rows.length - cut) / rows.length);
                best = score > bestScore ? cut : best;
                bestScore = Math.max(bestScore, score);
            }
        }
        return best == 0
                ? Optional.empty()
                : Optional.of(new Cut(line.condition().apply(best), bestScore));
    }

    private SplitCandidates byMeans(double[] terms) {
        double[] sums = new double[factor.presentCells() + 1];
        double[] weights = new double[sums.length];
        for (int row : rows) {
            sums[factor.cellOf(row)] += terms[row];
            weights[factor.cellOf(row)] += residuals.rows().weights()[row];
        }
        return SplitCandidates.ofCategories(
                factor,
                rows,
                Vectors.of(sums.length, cell -> weights[cell] > 0 ? sums[cell] / weights[cell] : 0),
                leastSize);
    }
}
