package dev.cdt.engine.validation;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.subgroups.Sides;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A proposed split, tested against the scores.
 *
 * @param logP corrected for a search over every feature and every split of this one, so it holds however the teacher
 *     and the student came to propose it
 * @param gain the scores' sum of squares that it explains
 */
record SplitTest(Condition condition, Sides sides, double logP, double gain) {
    static SplitTest of(Proposals.Proposal proposal, Evidence scores, int[] rows, int minRows) {
        Column column = scores.covariates.column(proposal.condition().feature());
        SortedRows sorted = column.isCategorical() ? null : new SortedRows(column, rows);
        Condition condition = sorted != null && proposal.isThreshold()
                ? likeliest(proposal, sorted, scores, rows, minRows)
                : proposal.condition();
        Sides sides = Sides.of(condition, scores.covariates, rows);
        double z = Math.max(0, Math.signum(proposal.gain()) * scores.z(sides));
        double search = sorted != null
                ? SearchSize.logThresholds(sorted, minRows, z)
                : SearchSize.log(column, rows, minRows, z);
        double logP = SearchSize.logP(z)
                + search
                + StrictMath.log(scores.covariates.columns().size());
        return new SplitTest(condition, sides, logP, Math.abs(scores.signedGain(sides)));
    }

    /** The threshold near the student's where the scores step most clearly, in the teacher's direction. */
    private static Condition likeliest(
            Proposals.Proposal proposal, SortedRows sorted, Evidence scores, int[] rows, int minRows) {
        Condition condition = proposal.condition();
        Evidence.Moments node = scores.moments(rows);
        double[] weights = sorted.leftSums(condition, row -> scores.weights[row]);
        double[] sums = sorted.leftSums(condition, row -> scores.weights[row] * (scores.values[row] - node.mean()));
        IntToDoubleFunction gain = cut -> sums[cut] * proposal.gain() > 0
                ? sums[cut] * sums[cut] * node.weight() / (weights[cut] * (node.weight() - weights[cut]))
                : 0;
        double unit = scores.perLogLikelihood(node.squares(), node);
        double[] posterior = sorted.logPosterior(condition, minRows, cut -> gain.applyAsDouble(cut) / unit);
        return IntStream.range(0, posterior.length)
                .filter(cut -> posterior[cut] > Double.NEGATIVE_INFINITY)
                .reduce((a, b) -> posterior[b] > posterior[a] ? b : a)
                .stream()
                .mapToObj(cut -> sorted.move(condition, cut))
                .findAny()
                .orElse(condition);
    }
}
