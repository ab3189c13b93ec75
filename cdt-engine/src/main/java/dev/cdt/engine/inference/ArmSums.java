package dev.cdt.engine.inference;

import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.Origin;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.design.Strata;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.estimand.Estimand;
import dev.cdt.engine.estimand.GroupEstimates;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.MeanScore;
import dev.cdt.engine.estimand.Rescaling;
import dev.cdt.engine.estimand.ScoredRows;
import dev.cdt.engine.estimand.SummedEstimates;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.estimand.Tally;
import dev.cdt.engine.estimand.Units;
import dev.cdt.engine.outcome.EventSizes;
import dev.cdt.engine.outcome.FewEvents;
import dev.cdt.engine.outcome.GroupReports;
import dev.cdt.engine.outcome.Outcome;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scores.Scoring;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;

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
        Scoring scoring = isTargeted() ? fit.scoring().forTarget(settings.target(), found) : fit.scoring();
        given = switch (fit.split().origin()) {
            case TRAINING -> scoring.scores();
            case GIVEN -> scoring.centredApart(found);
            case SEARCH, NONE -> scoring.centredIn(found);
        };
        levelled = RowScorer.levelled(call, given);
        // Of an estimator that needs the rows, the sums give only the counts, and how the subgroups' ratios move
        // together.
        scores = mergeable.isPresent()
                ? RowScorer.scores(call, mergeable.get(), levelled)
                : fit.estimand().equals(Estimand.DIFFERENCE)
                        ? ArmScores.observed(study)
                        : ArmScores.of(study, given.ofArm(0), given.ofArm(1));
    }

    Tally under(RuleSet rules) {
        return tallies.computeIfAbsent(List.of(rules.rules(), rules.isPartition()), unused -> {
            Groups groups = new Groups(
                    rules.rules(),
                    rules.isPartition(),
                    fit.split().cohort().census().hasEvents());
            return tally(
                    groups,
                    new Summing.Part(
                            fit.split().cohort(),
                            new ScoredRows(given, scores, groups, fit.split().estimatingRows())),
                    () -> new RowScorer(
                            arm(),
                            fit.scoring().forOtherRows(),
                            fit.everyone().orElse(null),
                            fit.split().origin() == Origin.GIVEN ? fit.scoring().shifts(found) : List.of(),
                            mergeable.orElseThrow().getClass(),
                            settings.optionsOf(id),
                            settings.recipe(),
                            groups));
        });
    }

    private Tally tally(Groups groups, Summing.Part inMemory, Supplier<Summing.Work> others) {
        opened.add(summing.units(inMemory, others));
        return Tally.of(groups, opened.get(opened.size() - 1));
    }

    private String arm() {
        return fit.split().cohort().census().arms().treated();
    }

    /** Each group's effect by the estimator, whether its rule was found or planned. */
    GroupReports reports(RuleSet rules) {
        Split split = fit.split();
        Study study = split.study();
        Tally tally = under(rules);
        SummedEstimates summed = tally.estimate(study.isClustered(), scores.isMeanOfScores());
        GroupEstimates estimates = byEstimator(tally, summed);
        Outcome outcome = fit.outcome();
        return new GroupReports(
                new FewEvents(
                        tally,
                        summed,
                        outcome.isRate(),
                        study.isClustered(),
                        EventSizes.of(split.training(), split.cohort()),
                        outcome.unseenVariances(tally.groups())),
                estimates,
                new Rescaling(fit.estimand(), given, tally.groups(), split.estimatingRows()));
    }

    /** Each group's plain difference in means, where no row is held out. It allows for strata and the user's weights alone. */
    GroupReports plainReports(RuleSet rules) {
        Cohort cohort = fit.outcome().split().cohort();
        Study study = cohort.study().withCovariates(cohort.study().covariates().withColumns(List.of()));
        Groups groups = under(rules).groups();
        String arm = arm();
        Tally tally = tally(
                groups,
                plain(cohort.withStudy(study), groups),
                () -> (batch, workers) ->
                        plain(batch.contrast(batch.census().arms().names().indexOf(arm)), groups));
        return GroupReports.of(
                tally,
                fit.outcome().isRate(),
                EventSizes.of(study, cohort),
                new Rescaling(Estimand.DIFFERENCE, given, groups, fit.split().estimatingRows()));
    }

    private static Summing.Part plain(Cohort pair, Groups groups) {
        Study study = pair.study();
        double[] shares = study.isStratified() ? Strata.shares(study) : Vectors.of(study.rowCount(), row -> 0.5);
        return new Summing.Part(
                pair,
                new ScoredRows(
                        Scores.of(study, shares, () -> new double[2][shares.length]),
                        ArmScores.observed(Strata.levelled(study)),
                        groups,
                        Vectors.allRows(shares.length)));
    }

    Estimates estimate(RuleSet rules, Comparison comparison) {
        Split split = fit.split();
        Study study = split.study();
        GroupReports reports = reports(rules);
        Estimate overall = isTargeted() && RuleSets.hasSubgroups(found)
                ? undivided()
                : reports.estimates().estimate(Groups.OVERALL);
        Outcome outcome = fit.outcome();
        Estimand estimand = fit.estimand();
        BiFunction<Integer, Estimate, Estimate> withinStrata =
                study.isStratified() ? reports.tally().withinStrata()::refine : (group, estimate) -> estimate;
        Estimates all = comparison.compare(
                estimand.estimator(id),
                rules,
                reports,
                Optional.of(given)
                        .filter(rows -> split.holdsOut() && RuleSets.hasSubgroups(rules))
                        .map(rows -> GroupReports.ofScores(
                                rows,
                                ArmScores.of(study, rows.ofArm(0), rows.ofArm(1)),
                                reports.tally().groups().rulesAlone(),
                                split.trainingRows(),
                                outcome.isRate(),
                                reports.fewEvents().sizes(),
                                estimand)),
                // Only randomisation within the strata takes their differences out of the error.
                mergeable.isPresent() && !settings.propensitiesVary()
                        ? withinStrata.apply(Groups.OVERALL, overall)
                        : overall,
                settings.target() == Target.ALL
                        ? withinStrata.apply(
                                Groups.UNADJUSTED, reports.fewEvents().summed().estimate(Groups.UNADJUSTED))
                        : untargeted(),
                Optional.<Comparison.Leeways>of((g, plain) -> leeway(rules, g, plain))
                        .filter(own -> !fit.learned().leeways().isEmpty() && !split.holdsOut()));
        return all.withUnadjusted(estimand.unadjusted(
                Vectors.allRows(study.rowCount()), outcome.unadjusted().orElse(all.unadjusted())));
    }

    /** A leeway is in the unit of what was searched. That of a regression's residuals is its log ratio; any other is carried over in standard errors. */
    private Recipe.Leeway leeway(RuleSet rules, int subgroup, Estimate plain) {
        Recipe.Leeway found = fit.learned().leeways().get(subgroup);
        if (fit.estimand().equals(Estimand.DIFFERENCE) || !fit.estimand().restsOnMeans()) {
            return found;
        }
        Scores searched = fit.search()
                .centredIn(rules)
                .select(rules.rules().get(subgroup).rows(given.study().covariates()));
        double factor = plain.standardError()
                / MeanScore.of(searched.study(), searched.effects()).standardError();
        return new Recipe.Leeway(
                factor * found.below(), factor * found.above(), found.logCandidates(), factor * found.blur());
    }

    private boolean isTargeted() {
        return settings.target() != Target.ALL && fit.estimand().equals(Estimand.DIFFERENCE);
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
            return all.reports(RuleSets.EVERYONE).estimates().estimate(Groups.OVERALL);
        }
    }

    /** The plain difference in means knows nothing of a target, so it has the user's own weights. */
    private Estimate untargeted() {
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
