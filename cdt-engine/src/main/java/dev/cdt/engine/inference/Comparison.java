package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.Tally;
import dev.cdt.engine.outcome.FewEvents;
import dev.cdt.engine.outcome.GroupReports;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.HeterogeneityTest;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Compares the subgroups' estimates, with a warning for each figure that cannot be had. */
record Comparison(HeterogeneityTest test, Settings settings, Journal journal) {
    /** How a search of the very rows that estimate a subgroup bears on its plain estimate. */
    interface Leeways {
        Recipe.Leeway of(int subgroup, Estimate plain);
    }

    @Inject
    Comparison {}

    /** Takes the training rows' reports only if other rows estimate some subgroups. */
    Estimates compare(
            String estimator,
            RuleSet rules,
            GroupReports reports,
            Optional<GroupReports> training,
            Estimate overall,
            Estimate unadjusted,
            Optional<Leeways> leeways) {
        FewEvents fewEvents = reports.fewEvents();
        Tally tally = reports.tally();
        Reported everyone = reports.of(Groups.OVERALL, overall);
        Estimand estimand = reports.rescaling().estimand();
        boolean divided = RuleSets.hasSubgroups(rules);
        List<Reported> plain = divided ? subgroups(reports, training) : List.of();
        List<Estimate> estimates = estimates(plain);
        List<Estimate> contrasts = reports.contrasts();
        warnOfGaps(everyone.estimate(), estimates, contrasts, estimand.whyNoInterval());
        warnOfFewEvents(fewEvents, everyone, plain);

        IntFunction<Searched> searched =
                g -> new Searched(estimates.get(g), leeways.orElseThrow().of(g, estimates.get(g)));
        List<Reported> reported = leeways.isEmpty()
                ? plain
                : IntStream.range(0, plain.size())
                        .mapToObj(g -> searched.apply(g).restating(plain.get(g)))
                        .toList();
        int[] usable = Vectors.rowsWhere(estimates.size(), g -> Reported.hasError(estimates.get(g)));
        List<Estimate> kept = select(estimates, usable);
        Optional<double[][]> correlation = usable.length < 2 || !rules.isPartition()
                ? Optional.empty()
                : correlation(
                        reports,
                        Arrays.stream(usable).map(tally.groups()::meeting).toArray());
        List<Estimate> earlier = estimates(training.map(GroupReports::subgroups).orElse(List.of()));
        Optional<Replication> replication = training.map(found -> rules.isPartition()
                ? correlation
                        .map(matrix -> Replication.ofPartition(select(earlier, usable), kept, matrix))
                        .orElse(Replication.UNTESTED)
                : Replication.ofContrasts(found.contrasts(), contrasts));
        boolean ranked = usable.length == estimates.size()
                && replication
                        .filter(each -> each.verdict() == Replication.Verdict.CONTRADICTS)
                        .isEmpty();
        return new Estimates(
                estimator,
                rules,
                everyone,
                settings.target() == Target.ALL
                        ? fewEvents.report(Groups.UNADJUSTED, unadjusted)
                        : Reported.of(unadjusted),
                tally.totals().counts(Groups.OVERALL),
                tally.totals().counts(Groups.HELD_OUT),
                tally.ruleCounts(),
                divided ? reported : List.of(everyone),
                earlier,
                contrasts,
                correlation.filter(matrix -> leeways.isEmpty()).flatMap(matrix -> equalEffects(kept, matrix)),
                replication,
                correlation
                        .filter(matrix -> ranked)
                        .flatMap(matrix -> leeways.isEmpty()
                                ? Winner.among(estimates, matrix, settings.highEffectIsBest())
                                : Winner.among(estimates(reported), matrix, settings.highEffectIsBest(), searched)));
    }

    private List<Reported> subgroups(GroupReports reports, Optional<GroupReports> training) {
        List<Reported> subgroups = new ArrayList<>(reports.subgroups());
        for (int g = 0; training.isPresent() && g < subgroups.size(); g++) {
            Optional<Reported> lone = LoneCluster.report(reports, training.get(), g);
            if (lone.isPresent() && subgroups.get(g).source().isEmpty()) {
                subgroups.set(g, lone.get());
                journal.warn("Subgroup " + (g + 1)
                        + " has just one held-out cluster in an arm, so its standard error comes from the"
                        + " spread among its training clusters.");
            }
        }
        return subgroups;
    }

    private static List<Estimate> estimates(List<Reported> reported) {
        return reported.stream().map(Reported::estimate).toList();
    }

    private static List<Estimate> select(List<Estimate> estimates, int[] groups) {
        return Arrays.stream(groups).mapToObj(estimates::get).toList();
    }

    /** Those that have no interval at all have their own warning. */
    private void warnOfFewEvents(FewEvents fewEvents, Reported everyone, List<Reported> subgroups) {
        List<String> ids = ids(
                subgroups.size(),
                g -> fewEvents.in(fewEvents.tally().groups().meeting(g))
                        && Reported.hasError(subgroups.get(g).estimate()));
        boolean overall = fewEvents.in(Groups.OVERALL);
        if (!overall && ids.isEmpty()) {
            return;
        }
        String where = "In " + (overall ? "the whole study" : "subgroup " + Words.list(ids))
                + ", an arm is worth fewer than " + FewEvents.FEW;
        if (everyone.source().isPresent()) {
            journal.warn(where + (fewEvents.binary() ? " events, or rows without one" : " outcomes that are not 0")
                    + ". Intervals there are rough.");
        } else if (fewEvents.binary()) {
            journal.warn(where + " events, or rows without one. The effects there are"
                    + " differences of the observed rates, with score intervals, whatever the estimator.");
        } else {
            journal.warn(where + " outcomes that are not 0"
                    + (Reported.hasError(everyone.estimate())
                            ? ". Intervals there are widened, to allow for what so few cannot show."
                            : ", which is too few for an interval.")
                    + " Analyse whether the outcome is 0 as well.");
        }
    }

    private void warnOfGaps(Estimate overall, List<Estimate> estimates, List<Estimate> contrasts, String why) {
        if (!contrasts.stream().allMatch(Reported::hasError)) {
            journal.warn("Some rules could not be compared with the other rows: one side has too few held-out rows.");
        }
        if (!Reported.hasError(overall)) {
            journal.warn("The overall effect has no standard error: " + why + ".");
        }
        List<String> ids = ids(estimates.size(), g -> !Reported.hasError(estimates.get(g)));
        if (!ids.isEmpty()) {
            journal.warn("No interval could be estimated for subgroup " + Words.list(ids)
                    + ": the rows or clusters that estimate it are too"
                    + " few, or " + why + ". Comparisons among subgroups leave those out.");
        }
    }

    private static List<String> ids(int subgroups, IntPredicate among) {
        return IntStream.range(0, subgroups)
                .filter(among)
                .mapToObj(g -> Integer.toString(g + 1))
                .toList();
    }

    private Optional<double[][]> correlation(GroupReports all, int[] groups) {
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
}
