package dev.cdt.engine.estimand;

import dev.cdt.engine.design.Factor;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.Sides;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;

/** Puts the groups' differences in means on an estimand's scale. */
public final class Rescaling {
    private final Estimand estimand;
    private final Scores scores;
    private final Groups groups;
    private final int[] estimating;

    /** Takes the scores of the outcome itself, and the rows among them that estimate the rules. */
    public Rescaling(Estimand estimand, Scores scores, Groups groups, int[] estimating) {
        this.estimand = estimand;
        this.scores = scores;
        this.groups = groups;
        this.estimating = estimating;
    }

    public Estimand estimand() {
        return estimand;
    }

    public boolean isClustered() {
        return scores.study().isClustered();
    }

    public Reported of(int group, Reported difference) {
        return estimand.effect(scores, () -> rowsOf(group), difference);
    }

    /** Of some groups' reports, which share no rows. Only a regression's needs the rows. */
    public Optional<double[][]> correlation(
            int[] some, IntFunction<Reported> reports, GroupEstimates differences, SummedEstimates summed) {
        if (estimand.isRatioOfMeans()) {
            return Optional.of(summed.correlationOfRatios(some));
        }
        return estimand.equals(Estimand.DIFFERENCE)
                ? differences.correlation(some)
                : Correlations.of(
                        scores.study(),
                        Arrays.stream(some).mapToObj(this::rowsOf).toList(),
                        k -> reports.apply(some[k]).estimate());
    }

    private int[] rowsOf(int group) {
        if (group == Groups.OVERALL) {
            return Vectors.allRows(scores.study().rowCount());
        }
        int rule = (group - Groups.FIRST_RULE) % groups.rules().size();
        Sides sides = Sides.of(groups.rules().get(rule).on(Factor.testable(scores.study())), estimating);
        return group == groups.meeting(rule) ? sides.left() : sides.right();
    }
}
