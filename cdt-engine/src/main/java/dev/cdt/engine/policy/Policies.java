package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.ArmScoring;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.discovery.Joining;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The step that reads a table of scores, chooses a policy on its training rows, and values that on the others. */
public final class Policies {
    /**
     * A valued policy.
     *
     * @param found the subgroups of the effects, before any was merged or recut
     * @param curves present with two arms whose held-out rows are in memory
     */
    public record Decision(Policy policy, RuleSet found, RecordedCosts costs, Optional<TargetingCurves.Both> curves) {}

    private final Settings settings;
    private final Planning planning;
    private final TargetingCurves curves;
    private final ArmScoring scoring;
    private final Options options;
    private final Workers workers;
    private final Journal journal;

    @Inject
    Policies(
            Settings settings,
            Planning planning,
            TargetingCurves curves,
            ArmScoring scoring,
            Options options,
            Workers workers,
            Journal journal) {
        this.settings = settings;
        this.planning = planning;
        this.curves = curves;
        this.scoring = scoring;
        this.options = options;
        this.workers = workers;
        this.journal = journal;
    }

    /** Empty unless a policy is to be chosen. Read them before any time is spent on a teacher. */
    public Optional<RecordedCosts> costs(Cohort cohort) {
        return settings.choices().policy() && settings.plan().searches()
                ? Optional.of(RecordedCosts.read(settings.choices().costs(), cohort))
                : Optional.empty();
    }

    public Decision decide(Fits fits, RecordedCosts recorded, Summing summing) {
        Joining.Found found = fits.found();
        Scores scores = fits.scores();
        Split split = fits.split();
        if (!found.rules().stream().allMatch(RuleSet::isPartition)) {
            throw new InputException(
                    "Student " + Words.quoted(settings.student()) + " finds rules that overlap, so a row"
                            + " could get two actions. Drop --policy, or choose a --student that grows a tree, as the default does.");
        }
        recorded.paid()
                .forEach(
                        arm -> journal.settle("The cost in " + recorded.stated().get(arm)
                                + " is 0 or blank for every control, so it is read as what was paid. What treating someone would cost"
                                + " is estimated from the rows that were treated."));
        Scores design = scores.withStudy(
                scores.study().withOutcome(new double[split.study().rowCount()]));
        Costs costs = Costs.learn(
                recorded,
                found,
                split.trainingRows(),
                design.study().covariates(),
                options.get(EngineOptions.MIN_ROWS),
                workers);
        Rewards net = Rewards.gross(scores, settings.choices().worth(settings))
                .less(1, Costs.scores(recorded, costs.expected(), scores));
        Rewards training = net.select(split.trainingRows());
        Budget budget = new Budget(
                design.study(),
                split.trainingRows(),
                costs.expected(),
                settings.choices().budget());
        boolean sample = split.cohort().isSample();
        Planning.Chosen chosen = sample
                ? planning.chooseInSample(
                        found, training, costs, budget, split.cohort().census().used())
                : planning.choose(found, training, costs, budget, design.select(split.holdoutRows()));
        return new Decision(
                new Policy(
                        chosen.plan(),
                        chosen.ofEffects(),
                        chosen.single(),
                        valuation(chosen).on(fits, recorded, costs, scoring, summing)),
                chosen.found(),
                recorded,
                fits.arms().size() == 1 && !sample
                        ? Optional.of(curves.draw(
                                fits.arms().get(0),
                                chosen.plan().rules(),
                                training,
                                net.select(split.holdoutRows()),
                                costs))
                        : Optional.empty());
    }

    private Valuation valuation(Planning.Chosen chosen) {
        List<int[]> actions = new ArrayList<>(List.of(chosen.plan().actions()));
        int[] sofar = new int[chosen.plan().actions().length];
        for (Planner.Step step : chosen.sequence()) {
            sofar[step.subgroup()] = step.action();
            actions.add(sofar.clone());
        }
        List<Rule> rules = chosen.plan().rules().rules();
        return new Valuation(
                rows -> SplitTree.of(RuleSet.partition(rules))
                        .leafOfRow(
                                rows.study().covariates(),
                                Vectors.allRows(rows.study().rowCount())),
                actions,
                chosen.single(),
                settings);
    }
}
