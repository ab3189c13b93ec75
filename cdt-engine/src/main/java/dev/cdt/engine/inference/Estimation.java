package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Study;
import dev.cdt.api.mergeable.ArmScores;
import dev.cdt.api.mergeable.MergeableEstimator;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Estimate;
import dev.cdt.api.spi.Estimator;
import dev.cdt.engine.intake.Census;
import dev.cdt.engine.intake.HonestSplit;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.intake.Strata;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.PluginCall;
import dev.cdt.engine.run.PluginHost;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.run.Target;
import dev.cdt.engine.scoring.Scoring;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Scores;
import dev.cdt.engine.subgroups.Distillation;
import dev.cdt.engine.subgroups.SmallSubgroups;
import dev.cdt.engine.sums.GroupEstimates;
import dev.cdt.engine.sums.Groups;
import dev.cdt.engine.sums.RowScorer;
import dev.cdt.engine.sums.ScoredRows;
import dev.cdt.engine.sums.Summing;
import dev.cdt.engine.sums.Tally;
import dev.cdt.engine.sums.Totals;
import dev.cdt.engine.sums.Units;
import dev.cdt.learn.rows.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** Estimates each subgroup's effect in its held-out rows, and the overall effect in all rows. */
public record Estimation(
        Settings settings,
        Recipe recipe,
        PluginHost host,
        HonestSplit honestSplit,
        Comparison comparison,
        Journal journal) {

    @Inject
    public Estimation {}

    /** Refuses an estimator that cannot take these rows, before any time is spent on a teacher. */
    public PluginCall<Estimator> estimator(Study study) {
        PluginCall<Estimator> call = host.call(Estimator.class, settings.estimator(recipe));
        call.require(Capability.WEIGHTS, settings.roles().weight() != null, "--weight");
        call.require(Capability.WEIGHTS, study.isStratified() && !call.can(Capability.CONFOUNDING), "--strata");
        call.require(Capability.CLUSTERS, study.isClustered(), study.isStratified() ? "--strata" : "--cluster");
        call.require(Capability.CONFOUNDING, settings.target() != Target.ALL, "--target");
        call.require(Capability.WEIGHTS, settings.target() != Target.ALL, "--target");
        call.require(
                Capability.WEIGHTS,
                settings.observational() && !settings.choices().arms().isEmpty(),
                "--arms");
        if (settings.propensitiesVary() && !call.can(Capability.CONFOUNDING)) {
            throw new InputException(
                    call.name() + " ignores the propensities, which vary, so its estimates would be confounded."
                            + " Drop --estimator, or use --estimator aipw or wls.");
        }
        return call;
    }

    /**
     * A subgroup with too few held-out rows is first merged into its sibling, unless the rules passed a check. Then it
     * stays, and its effect is withheld.
     *
     * @param unseen as {@link FewEvents} takes it
     */
    public Estimates estimate(
            RuleSet found,
            List<Recipe.Leeway> leeways,
            boolean checked,
            Split split,
            Scoring scoring,
            Function<Groups, IntToDoubleFunction> unseen,
            Summing summing) {
        boolean holdsOut = recipe.holdsOut() && split.searchable();

        int[] estimating = holdsOut ? split.holdoutRows() : split.trainingRows();
        PluginCall<Estimator> call = estimator(split.study());
        Census census = split.cohort().census();
        Scores given = holdsOut ? scoring.scores() : scoring.centredIn(found);
        Scores scored = levelled(given, call);
        String id = settings.estimator(recipe);
        Optional<MergeableEstimator> mergeable = Optional.of(call.plugin())
                .filter(MergeableEstimator.class::isInstance)
                .map(MergeableEstimator.class::cast);
        ArmScores scores = mergeable
                .map(plugin -> RowScorer.scores(call, plugin, scored))
                .orElseGet(() -> ArmScores.observed(split.study()));
        List<Units> opened = new ArrayList<>();
        // Each merger of a small subgroup sends rows down other branches, and so takes a tally of its own.
        Map<List<?>, Tally> tallies = new HashMap<>();
        Function<RuleSet, Tally> under =
                rules -> tallies.computeIfAbsent(List.of(rules.rules(), rules.isPartition()), unused -> {
                    Groups groups = new Groups(rules.rules(), rules.isPartition(), census.hasEvents());
                    opened.add(summing.units(
                            new ScoredRows(given, scores, groups, estimating),
                            mergeable.map(plugin -> new RowScorer(
                                    scoring.forOtherRows(),
                                    plugin.getClass(),
                                    settings.optionsOf(id),
                                    settings.recipe(),
                                    groups))));
                    return Tally.of(groups, opened.get(opened.size() - 1));
                });
        try {
            if (holdsOut) {
                check(under.apply(found).totals(), split);
            }
            RuleSet rules = holdsOut && checked
                    ? found
                    : SmallSubgroups.merge(
                            found, tree -> under.apply(tree.toRules()).ruleCounts(), journal::warn);
            if (!holdsOut
                    && Distillation.hasSubgroups(found)
                    && !(found.isPartition()
                            && leeways.size() == found.rules().size()
                            && leeways.size() == rules.rules().size())) {
                throw new IllegalStateException(
                        "A recipe that holds no rows out must give a partition, with a leeway and two units of each arm for each subgroup.");
            }
            Tally tally = under.apply(rules);
            GroupEstimates summed = tally.estimate(split.study().isClustered(), scores.isMeanOfScores());
            GroupEstimates estimates = mergeable.isPresent()
                    ? summed
                    : new DirectEstimates(call, scored, estimating, tally, Seed.of(settings.seed()));
            Estimate overall = estimates.estimate(Groups.OVERALL);
            EventSizes sizes = EventSizes.of(split.training());
            FewEvents fewEvents = new FewEvents(
                    tally,
                    summed,
                    census.hasBinaryOutcome(),
                    split.study().isClustered(),
                    sizes,
                    unseen.apply(tally.groups()));
            return comparison.compare(
                    id,
                    rules,
                    new GroupReports(fewEvents, estimates),
                    Optional.of(given)
                            .filter(rows -> holdsOut && Distillation.hasSubgroups(rules))
                            .map(rows -> GroupReports.ofScores(
                                    rows,
                                    ArmScores.of(rows.study(), rows.ofArm(0), rows.ofArm(1)),
                                    tally.groups(),
                                    split.trainingRows(),
                                    census.hasBinaryOutcome(),
                                    sizes)),
                    mergeable.isPresent() ? WithinStrata.refine(overall, scores, split.study()) : overall,
                    unadjusted(summed, given),
                    holdsOut ? List.of() : leeways);
        } finally {
            opened.forEach(Units::close);
        }
    }

    /** The plain difference in means knows nothing of a target, so that comes out of the weights again. */
    private Estimate unadjusted(GroupEstimates summed, Scores scores) {
        Study study = scores.study();
        if (settings.target() == Target.ALL) {
            return WithinStrata.refine(
                    summed.estimate(Groups.UNADJUSTED), ArmScores.observed(Strata.levelled(study)), study);
        }
        double[] weights = study.weights();
        double[] chances = scores.propensities(1);
        Study plain = study.withWeights(Vectors.of(
                weights.length, row -> weights[row] / settings.target().tilt(chances[row])));
        Groups groups = new Groups(List.of(), true);
        return Tally.of(groups, new ScoredRows(plain, ArmScores.observed(plain), groups, new int[0]))
                .estimate(plain.isClustered(), false)
                .estimate(Groups.UNADJUSTED);
    }

    /** An estimator that ignores the propensities gets the strata's through its weights. */
    private static Scores levelled(Scores scores, PluginCall<Estimator> call) {
        return !scores.study().isStratified() || call.can(Capability.CONFOUNDING)
                ? scores
                : Scores.of(Strata.levelled(scores.study()), scores.propensities(1), () ->
                        new double[][] {scores.predictions(0), scores.predictions(1)});
    }

    /** Held-out rows that are not in memory are first counted here. */
    private void check(Totals totals, Split split) {
        long heldOut = totals.units(Groups.HELD_OUT);
        HonestSplit.requireWholeClusters(split.training().clusterCount() + heldOut, totals.units(Groups.OVERALL));
        honestSplit.checkHoldout(totals.counts(Groups.HELD_OUT), heldOut);
    }
}
