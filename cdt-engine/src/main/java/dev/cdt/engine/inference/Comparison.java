package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.HeterogeneityTest;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.sums.GroupEstimates;
import dev.cdt.engine.sums.Groups;
import dev.cdt.engine.sums.Tally;
import dev.cdt.engine.wording.Words;
import dev.cdt.learn.rows.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Compares the subgroups' estimates, with a warning for each figure that cannot be had. */
record Comparison(HeterogeneityTest test, Settings settings, Journal journal) {

    @Inject
    Comparison {}

    Estimates compare(
            String estimator,
            RuleSet rules,
            FewEvents fewEvents,
            GroupEstimates all,
            Estimate overall,
            Estimate unadjusted,
            List<Recipe.Leeway> leeways) {
        Tally tally = fewEvents.tally();
        Groups groups = tally.groups();
        IntFunction<Reported> within = group -> fewEvents.report(
                group, tally.totals().counts(group).allowsEstimate() ? all.estimate(group) : Estimates.UNKNOWN);
        int[] meeting =
                IntStream.range(0, rules.rules().size()).map(groups::meeting).toArray();
        List<Reported> plain = Arrays.stream(meeting).mapToObj(within).toList();
        List<Estimate> estimates = plain.stream().map(Reported::estimate).toList();
        List<Estimate> contrasts = IntStream.range(0, rules.isPartition() ? 0 : meeting.length)
                .mapToObj(rule -> Estimates.difference(
                        estimates.get(rule),
                        within.apply(groups.failing(rule)).estimate(),
                        all.correlation(meeting[rule], groups.failing(rule))
                                .map(pair -> pair[0][1])
                                .orElse(Double.NaN)))
                .toList();

        Reported everyone = fewEvents.report(Groups.OVERALL, overall);
        warnOfGaps(everyone.estimate(), estimates, contrasts);
        warnOfFewEvents(fewEvents, Distillation.hasSubgroups(rules) ? meeting : new int[0]);

        int[] usable = Vectors.rowsWhere(meeting.length, rule -> Estimates.hasError(estimates.get(rule)));
        List<Estimate> kept = Arrays.stream(usable).mapToObj(estimates::get).toList();
        Optional<double[][]> correlation = usable.length < 2 || !rules.isPartition()
                ? Optional.empty()
                : correlation(all, Arrays.stream(usable).map(groups::meeting).toArray());
        List<Recipe.Leeway> keptLeeways = leeways.isEmpty()
                ? leeways
                : Arrays.stream(usable).mapToObj(leeways::get).toList();
        List<Reported> reported = IntStream.range(0, meeting.length)
                .mapToObj(g ->
                        leeways.isEmpty() ? plain.get(g) : new Searched(estimates.get(g), leeways.get(g)).reported())
                .toList();
        return new Estimates(
                estimator,
                rules,
                everyone,
                settings.target() == Target.ALL
                        ? fewEvents.report(Groups.UNADJUSTED, unadjusted)
                        : Reported.of(unadjusted),
                tally.totals().counts(Groups.HELD_OUT),
                tally.ruleCounts(),
                reported,
                contrasts,
                correlation.filter(matrix -> leeways.isEmpty()).flatMap(matrix -> equalEffects(kept, matrix)),
                correlation
                        .map(matrix -> best(kept, matrix, keptLeeways))
                        .map(best -> best.withIndex(usable[best.index()])));
    }

    private void warnOfFewEvents(FewEvents fewEvents, int[] subgroups) {
        List<String> ids = IntStream.range(0, subgroups.length)
                .filter(g -> fewEvents.in(subgroups[g]))
                .mapToObj(g -> Integer.toString(g + 1))
                .toList();
        boolean overall = fewEvents.in(Groups.OVERALL);
        if (overall || !ids.isEmpty()) {
            String where = overall ? "the whole study" : "subgroup " + Words.list(ids);
            if (fewEvents.binary()) {
                journal.warn("In " + where + ", an arm is worth fewer than " + FewEvents.FEW
                        + " events, or rows without one. The effects there are"
                        + " differences of the observed rates, with score intervals, whatever the estimator.");
            } else {
                journal.warn("In " + where + ", an arm has fewer than " + FewEvents.FEW
                        + " outcomes that are not 0, so intervals there may be far too short."
                        + " Analyse whether the outcome is 0 as well.");
            }
        }
    }

    private void warnOfGaps(Estimate overall, List<Estimate> estimates, List<Estimate> contrasts) {
        if (!contrasts.stream().allMatch(Estimates::hasError)) {
            journal.warn("Some rules could not be compared with the other rows: one side has too few held-out rows.");
        }
        if (!Estimates.hasError(overall)) {
            journal.warn("The overall effect has no standard error: the outcome does not vary within the arms.");
        }
        List<String> ids = IntStream.range(0, estimates.size())
                .filter(group -> !Estimates.hasError(estimates.get(group)))
                .mapToObj(group -> Integer.toString(group + 1))
                .toList();
        if (!ids.isEmpty()) {
            journal.warn("No interval could be estimated for subgroup " + Words.list(ids)
                    + ": the rows that estimate it are too"
                    + " few, or their outcome does not vary. Comparisons among subgroups leave those out.");
        }
    }

    private Optional<double[][]> correlation(GroupEstimates all, int[] groups) {
        Optional<double[][]> correlation = all.correlation(groups);
        if (correlation.isEmpty()) {
            journal.warn(
                    "The subgroups share clusters, and the estimator gives no influence values, so the heterogeneity"
                            + " test and the best subgroup are left out. Choose another --estimator to get them.");
        }
        return correlation;
    }

    private Optional<EqualEffectsTest> equalEffects(List<Estimate> estimates, double[][] correlation) {
        Optional<EqualEffectsTest> result = EqualEffectsTest.of(estimates, correlation, test);
        if (result.isEmpty()) {
            journal.warn("There are too few held-out clusters to test so many subgroups for equal effects.");
        }
        return result;
    }

    private Winner best(List<Estimate> estimates, double[][] correlation, List<Recipe.Leeway> leeways) {
        Winner best = Winner.among(estimates, correlation, settings.highIsBest(), leeways);
        if (!Double.isFinite(best.conditional().lower() + best.conditional().upper())) {
            journal.warn(
                    "The best subgroups tie, so the best one has its uncorrected estimate and a simultaneous interval.");
        }
        return best;
    }
}
