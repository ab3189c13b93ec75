package dev.cdt.engine.outcome;

import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.GroupEstimates;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.Rescaling;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.SummedEstimates;
import dev.cdt.engine.estimand.Tally;
import dev.cdt.engine.stage.Scores;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** What is reported of each of a tally's groups: its estimate, or what stands in for that where events are few. */
public record GroupReports(FewEvents fewEvents, GroupEstimates estimates, Rescaling rescaling) {
    /** By the mean doubly robust score of some rows in memory, whatever the estimator. */
    public static GroupReports ofScores(
            Scores scores,
            ArmScores arms,
            Groups groups,
            int[] rows,
            boolean binary,
            EventSizes sizes,
            Estimand estimand) {
        return of(
                Tally.of(groups, new ScoredRows(scores, arms, groups, rows)),
                binary,
                sizes,
                new Rescaling(estimand, scores, groups, rows));
    }

    /** By a tally's own sums. */
    public static GroupReports of(Tally tally, boolean binary, EventSizes sizes, Rescaling rescaling) {
        SummedEstimates summed = tally.estimate(rescaling.isClustered(), false);
        return new GroupReports(
                new FewEvents(tally, summed, binary, rescaling.isClustered(), sizes, group -> 0), summed, rescaling);
    }

    public Tally tally() {
        return fewEvents.tally();
    }

    /** In the order of the rules. */
    public List<Reported> subgroups() {
        Groups groups = tally().groups();
        return IntStream.range(0, groups.rules().size())
                .mapToObj(rule -> of(groups.meeting(rule)))
                .toList();
    }

    /** For overlapping rules, each one's effect less that of all other rows; else none. */
    public List<Estimate> contrasts() {
        Groups groups = tally().groups();
        return IntStream.range(0, groups.partition() ? 0 : groups.rules().size())
                .mapToObj(rule -> Reported.difference(
                        of(groups.meeting(rule)).estimate(),
                        of(groups.failing(rule)).estimate(),
                        correlation(groups.meeting(rule), groups.failing(rule))
                                .map(pair -> pair[0][1])
                                .orElse(Double.NaN)))
                .toList();
    }

    public Reported of(int group) {
        return of(
                group, tally().totals().counts(group).allowsEstimate() ? estimates.estimate(group) : Reported.UNKNOWN);
    }

    /** The report of a group whose difference in means is given. */
    public Reported of(int group, Estimate difference) {
        return rescaling.of(group, fewEvents.report(group, difference));
    }

    /** Of groups that share no rows; empty if they share clusters and the estimator cannot say by how much. */
    public Optional<double[][]> correlation(int... groups) {
        return rescaling.correlation(groups, this::of, estimates, fewEvents.summed());
    }
}
