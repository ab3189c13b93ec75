package dev.cdt.engine.inference;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.estimand.GroupEstimates;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.Tally;
import dev.cdt.engine.estimand.Units;
import dev.cdt.engine.outcome.EventSizes;
import dev.cdt.engine.outcome.FewEvents;
import dev.cdt.engine.outcome.GroupReports;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rules.RuleSets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One contrast's rows as the estimator scores them, summed under any rules. Closing it frees what the backend kept. */
final class ArmSums implements AutoCloseable {
    private final Estimators estimators;
    private final Settings settings;
    private final RuleSet found;
    private final ArmFit fit;
    private final Summing summing;
    private final String id;
    private final PluginCall<Estimator> call;
    private final Optional<MergeableEstimator> mergeable;
    private final Scores given;
    private final Scores levelled;
    private final ArmScores scores;
    private final List<Units> opened = new ArrayList<>();

    /** Each merger of a small subgroup sends rows down other branches, and so takes a tally of its own. */
    private final Map<List<?>, Tally> tallies = new HashMap<>();

    ArmSums(Estimators estimators, ArmFit fit, RuleSet found, Summing summing) {
        this.settings = estimators.settings();
        this.estimators = estimators;
        this.found = found;
        this.fit = fit;
        this.summing = summing;
        Study study = fit.split().study();
        id = estimators.id();
        call = estimators.forRows(study);
        mergeable = Optional.of(call.plugin())
                .filter(MergeableEstimator.class::isInstance)
                .map(MergeableEstimator.class::cast);
        given = fit.scoring().estimating(found, settings.target(), fit.split().holdsOut());
        // An estimator that ignores the propensities gets the strata's through its weights.
        levelled = call.can(Capability.CONFOUNDING) ? given : given.withStudy(Strata.levelled(study));
        scores = mergeable.isPresent() ? RowScorer.scores(call, mergeable.get(), levelled) : ArmScores.observed(study);
    }

    Tally under(RuleSet rules) {
        return tallies.computeIfAbsent(List.of(rules.rules(), rules.isPartition()), unused -> {
            Groups groups = new Groups(
                    rules.rules(),
                    rules.isPartition(),
                    fit.split().cohort().census().hasEvents());
            opened.add(summing.units(
                    new ScoredRows(given, scores, groups, fit.split().estimatingRows()),
                    mergeable.map(plugin -> new RowScorer(
                            fit.scoring().forOtherRows(),
                            plugin.getClass(),
                            settings.optionsOf(id),
                            settings.recipe(),
                            groups))));
            return Tally.of(groups, opened.get(opened.size() - 1));
        });
    }

    Estimates estimate(RuleSet rules, Comparison comparison) {
        Split split = fit.split();
        Study study = split.study();
        Tally tally = under(rules);
        GroupEstimates summed = tally.estimate(study.isClustered(), scores.isMeanOfScores());
        GroupEstimates estimates = byEstimator(tally, summed);
        Estimate overall = settings.target() != Target.ALL && RuleSets.hasSubgroups(found)
                ? undivided()
                : estimates.estimate(Groups.OVERALL);
        EventSizes sizes = EventSizes.of(split.training());
        Outcome outcome = fit.outcome();
        Estimates all = comparison.compare(
                id,
                rules,
                new GroupReports(
                        new FewEvents(
                                tally,
                                summed,
                                outcome.isRate(),
                                study.isClustered(),
                                sizes,
                                outcome.unseenVariances(tally.groups())),
                        estimates),
                Optional.of(given)
                        .filter(rows -> split.holdsOut() && RuleSets.hasSubgroups(rules))
                        .map(rows -> GroupReports.ofScores(
                                rows,
                                ArmScores.of(study, rows.ofArm(0), rows.ofArm(1)),
                                tally.groups(),
                                split.trainingRows(),
                                outcome.isRate(),
                                sizes)),
                // Only randomisation within the strata takes their differences out of the error.
                mergeable.isPresent() && !settings.propensitiesVary()
                        ? WithinStrata.refine(overall, scores, study)
                        : overall,
                unadjusted(summed),
                split.holdsOut() ? List.of() : fit.learned().leeways());
        return outcome.unadjusted().map(all::withUnadjusted).orElse(all);
    }

    private GroupEstimates byEstimator(Tally tally, GroupEstimates summed) {
        GroupEstimates plain = mergeable.isPresent()
                ? summed
                : new DirectEstimates(call, levelled, fit.split().estimatingRows(), tally, Seed.of(settings.seed()));
        return Extrapolation.allowFor(plain, tally.groups(), fit, settings.target());
    }

    /** A target's scores depend on the subgroups, so its overall effect takes scores of its own. */
    private Estimate undivided() {
        try (ArmSums all = new ArmSums(estimators, fit, RuleSets.EVERYONE, summing)) {
            Tally tally = all.under(RuleSets.EVERYONE);
            return all.byEstimator(tally, tally.estimate(given.study().isClustered(), scores.isMeanOfScores()))
                    .estimate(Groups.OVERALL);
        }
    }

    /** The plain difference in means knows nothing of a target, so it has the user's own weights. */
    private Estimate unadjusted(GroupEstimates summed) {
        Study study = given.study();
        if (settings.target() == Target.ALL) {
            return WithinStrata.refine(
                    summed.estimate(Groups.UNADJUSTED), ArmScores.observed(Strata.levelled(study)), study);
        }
        Study plain = fit.outcome().split().study();
        Groups groups = new Groups(List.of(), true);
        return Tally.of(groups, new ScoredRows(plain, ArmScores.observed(plain), groups, new int[0]))
                .estimate(plain.isClustered(), false)
                .estimate(Groups.UNADJUSTED);
    }

    @Override
    public void close() {
        opened.forEach(Units::close);
    }
}
