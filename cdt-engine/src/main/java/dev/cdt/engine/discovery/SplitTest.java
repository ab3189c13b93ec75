package dev.cdt.engine.discovery;

import dev.cdt.api.data.Column;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SortedRows;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A proposed split, tested against the data.
 *
 * @param z the deviate in the teacher's direction, or 0
 * @param logP corrected for a search over every feature and every split of this one, so it holds however the teacher
 *     and the student came to propose it
 * @param gain the scores' sum of squares that it explains
 * @param logSearch the logarithm of how many tests that search is worth, for a deviate of any size
 */
record SplitTest(Condition condition, Sides sides, double z, double logP, double gain, DoubleUnaryOperator logSearch) {
    static SplitTest of(Proposals.Proposal proposal, RowEffects scores, Contrast contrast, int[] rows, int minRows) {
        return of(proposal, true, scores, contrast, rows, minRows);
    }

    static SplitTest of(
            Proposals.Proposal proposal,
            boolean mayMove,
            RowEffects scores,
            Contrast contrast,
            int[] rows,
            int minRows) {
        Column column = scores.covariates.column(proposal.condition().feature());
        SortedRows sorted = column.isCategorical() ? null : new SortedRows(column, rows);
        Condition condition = mayMove && sorted != null && proposal.isThreshold()
                ? likeliest(proposal, sorted, contrast.profile(sorted, proposal.condition(), rows), minRows)
                : proposal.condition();
        Sides sides = Sides.of(condition, scores.covariates, rows);
        double z = Math.max(0, Math.signum(proposal.gain()) * contrast.z(sides));
        DoubleUnaryOperator logSearch = deviate -> StrictMath.log(
                        scores.covariates.columns().size())
                + (sorted == null
                        ? SearchSize.logSets(column, rows)
                        : SearchSize.logThresholds(
                                sorted, minRows, deviate, proposal.isThreshold() ? sorted.cutOf(condition) : 0));
        return new SplitTest(
                condition,
                sides,
                z,
                SearchSize.logP(z) + logSearch.applyAsDouble(z),
                Math.abs(scores.signedGain(sides)),
                logSearch);
    }

    /** The threshold near the student's where the effect steps most clearly, in the teacher's direction. */
    private static Condition likeliest(
            Proposals.Proposal proposal, SortedRows sorted, IntToDoubleFunction z, int minRows) {
        double[] posterior = sorted.logPosterior(proposal.condition(), minRows, cut -> {
            double deviate = Math.max(0, Math.signum(proposal.gain()) * z.applyAsDouble(cut));
            return deviate * deviate / 2;
        });
        return IntStream.range(0, posterior.length)
                .filter(cut -> posterior[cut] > Double.NEGATIVE_INFINITY)
                .reduce((a, b) -> posterior[b] > posterior[a] ? b : a)
                .stream()
                .mapToObj(cut -> sorted.move(proposal.condition(), cut))
                .findAny()
                .orElse(proposal.condition());
    }
}
