package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.discovery.Joining;
import dev.cdt.engine.discovery.SmallSubgroups;
import dev.cdt.engine.estimand.RuleEffects;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.SplitTree;
import dev.cdt.learn.rules.Thresholds;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Chooses a policy, with no outcome of a held-out row. It starts from a student's policy tree, or else from the subgroups of
 * the effects. It recuts them for the rewards and the costs, and then for what is left of a budget.
 */
record Planning(Settings settings, Joining joining, Options options, Workers workers, Journal journal) {
    /** Less than this share of a budget is worth a warning, if more could gain. */
    private static final double MOSTLY_SPENT = 0.9;

    /**
     * A plan.
     *
     * @param found the subgroups of the effects, before any was merged or recut
     * @param ofEffects the plan's subgroups without the cuts that were added for its sake
     */
    record Chosen(
            Planner.Plan plan, RuleSet found, RuleSet ofEffects, Planner.Single single, List<Planner.Step> sequence) {}

    @Inject
    Planning {}

    /**
     * For training rows that are a sample of those whom the budget must cover. They stand in for the held-out rows, and three
     * standard errors of what a first plan spends are kept back.
     */
    Chosen chooseInSample(Joining.Found found, Rewards training, Costs costs, Budget budget, long allRows) {
        if (Double.isInfinite(budget.limit)) {
            return choose(found, training, costs, budget, found.training());
        }
        Journal ofFirst = new Journal();
        Chosen first = new Planning(settings, joining, options, workers, ofFirst)
                .choose(found, training, costs, budget, found.training());
        double margin = 3 * budget.error(first.plan().actionsOf(budget.design.covariates()), allRows);
        if (budget.allows(first.plan().spent() + margin)) {
            journal.quote(ofFirst, "");
            return first;
        }
        if (margin > (1 - MOSTLY_SPENT) * budget.limit) {
            journal.warn(
                    "The policy aims to spend " + Words.percent(budget.less(margin).limit) + " where --budget allows "
                            + Words.percent(budget.limit)
                            + ", since the sample shows only roughly what it would cost in all rows. A larger --sample-rows would let it spend more.");
        }
        return choose(found, training, costs, budget.less(margin), found.training());
    }

    /** Takes the held-out rows as a design, with every outcome set to 0. */
    Chosen choose(Joining.Found found, Rewards training, Costs costs, Budget budget, Scores heldOut) {
        boolean recuts = options.get(EngineOptions.RECUT);
        Planner plain = new Planner(training, budget, recuts);
        Optional<RuleSet> own = plain.search(price -> joining.jointly(
                found,
                (student, sample, context) ->
                        student.fitPolicy(sample, plain.priced(price).byAction(), context)));
        RuleSet first = own.filter(RuleSets::hasSubgroups).orElseGet(() -> joining.join(found));
        List<Function<SplitTree, List<ArmCounts>>> trained = Joining.counters(found.training());
        List<Function<SplitTree, List<ArmCounts>>> held = Joining.counters(heldOut);
        RuleSet rules = SmallSubgroups.forEveryArm(
                SmallSubgroups.forEveryArm(first, trained, journal::warn), held, journal::warn);
        UnaryOperator<RuleSet> estimable = tree ->
                SmallSubgroups.forEveryArm(SmallSubgroups.forEveryArm(tree, trained, unused -> {}), held, unused -> {});

        Planner planner = plain;
        RuleSet recut = rules;
        boolean smooths = own.isEmpty() && found.checked() && RuleSets.hasSubgroups(rules);
        if (recuts && (smooths || !costs.drivers().isEmpty())) {
            Rewards raw = Rewards.gross(found.training(), settings.choices().worth(settings));
            Rewards smooth = smooth(found, raw, rules, smooths);
            Rewards noise = raw.less(1, smooth.byAction());
            // Actions go by the mean of the smooth rewards and the scores', which guards against a wrong curve.
            planner = new Planner(training.less(0.5, noise.byAction()), budget, true);
            List<double[]> smoothCosts = Rewards.select(costs.smooth(), budget.trainingRows);
            Rewards net = smooth.less(1, smoothCosts);
            List<double[]> spending = budget.asSpending(smoothCosts);
            recut = planner.search(price -> {
                        workers.checkCancelled();
                        SplitTree tree = new Recutting(
                                        net.less(price, spending), noise, costs, options.get(EngineOptions.MIN_ROWS))
                                .recut(rules, smooths, options.get(EngineOptions.MAX_SUBGROUPS));
                        return Optional.of(estimable.apply(Thresholds.shorten(
                                tree.toRules(), training.study().covariates())));
                    })
                    .orElseThrow();
        }
        Planner.Plan plan = spend(planner, recut, estimable);

        // No test has told an unchecked policy tree's cuts for costs from its cuts for effects.
        SplitTree effects = own.filter(RuleSets::hasSubgroups).isPresent() && !found.checked()
                ? Trees.above(SplitTree.of(rules), costs.drivers())
                : SplitTree.of(rules);
        SplitTree tree = SplitTree.of(plan.rules());
        RuleSet trimmed = Trees.trim(Trees.stock(SplitTree.of(rules), SplitTree.of(recut)), tree, plan.actions())
                .toRules();
        Planner.Plan last = planner.plan(trimmed, plan.actionsOf(budget.design.covariates()));
        return new Chosen(
                last,
                first,
                Trees.stock(effects, SplitTree.of(trimmed)).toRules(),
                planner.single(),
                planner.sequence(last));
    }

    /** Rewards without the scores' noise: along curves, or else alike within each subgroup. */
    private Rewards smooth(Joining.Found found, Rewards raw, RuleSet rules, boolean curves) {
        Study study = raw.study();
        return new Rewards(
                study,
                IntStream.range(0, raw.byAction().size())
                        .mapToObj(arm -> {
                            double[] scores = raw.byAction().get(arm);
                            return arm > 0 && curves
                                    ? SmoothEffects.of(
                                            study, scores, found.rules().get(arm - 1), workers)
                                    : RuleEffects.fit(rules, study.covariates(), scores, study.weights())
                                            .predict(study.covariates());
                        })
                        .toList());
    }

    /** The plan of whole subgroups, unless a further cut spends the budget better. */
    private Planner.Plan spend(Planner planner, RuleSet rules, UnaryOperator<RuleSet> estimable) {
        Planner.Plan whole = planner.plan(rules);
        Optional<Planner.Margin> margin = planner.margin(rules);
        boolean recuts = options.get(EngineOptions.RECUT);
        int most = options.get(EngineOptions.MAX_SUBGROUPS);
        Planner.Plan plan = margin.filter(own -> recuts)
                .map(own -> new Rationing(planner, own, options.get(EngineOptions.MIN_ROWS))
                        .spend(tree -> tree.leafCount() <= most
                                && estimable.apply(tree.toRules()).rules().size() == tree.leafCount()))
                .filter(cut -> cut.value() > whole.value())
                .orElse(whole);
        if (margin.isPresent() && plan.spent() < MOSTLY_SPENT * planner.budget.limit) {
            journal.warn("The policy spends " + Words.percent(plan.spent())
                    + " of what treating everyone would cost, though"
                    + " --budget allows "
                    + Words.percent(Objects.requireNonNull(settings.choices().budget()))
                    + ". No other subgroup that would gain fits, and "
                    + (!recuts
                            ? "validation.recut forbids a further cut."
                            : plan.actions().length >= most
                                    ? "validation.maxSubgroups allows no further cut."
                                    : "no covariate cuts off a part that fits and has enough rows.")
                    + " The rest could go to a random part of such a subgroup.");
        }
        return plan;
    }
}
