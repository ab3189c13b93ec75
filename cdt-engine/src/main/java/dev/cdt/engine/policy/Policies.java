package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.design.Cohort;
import dev.cdt.engine.design.RecordedCosts;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.discovery.Joining;
import dev.cdt.engine.run.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.stage.Scores;
import java.util.Optional;

/** The step that reads a table of scores, chooses a policy on its training rows, and values that on the others. */
public final class Policies {
    /**
     * A valued policy.
     *
     * @param found the subgroups of the effects, before any was merged or recut
     * @param curves present with two arms
     */
    public record Decision(Policy policy, RuleSet found, RecordedCosts costs, Optional<TargetingCurves.Both> curves) {}

    private final Settings settings;
    private final Planning planning;
    private final TargetingCurves curves;
    private final Options options;
    private final Workers workers;
    private final Journal journal;

    @Inject
    Policies(
            Settings settings,
            Planning planning,
            TargetingCurves curves,
            Options options,
            Workers workers,
            Journal journal) {
        this.settings = settings;
        this.planning = planning;
        this.curves = curves;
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

    public Decision decide(Fits fits, RecordedCosts recorded) {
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
        Rewards gross = Rewards.gross(scores, settings.choices().worth(settings));
        Rewards net = gross.less(1, costs.scores(recorded, scores));
        Rewards training = net.select(split.trainingRows());
        Planning.Chosen chosen = planning.choose(
                found,
                training,
                costs,
                new Budget(
                        design.study(),
                        split.trainingRows(),
                        costs.expected(),
                        settings.choices().budget()),
                design.select(split.holdoutRows()));
        Rewards heldOut = net.select(split.holdoutRows());
        return new Decision(
                Policy.valued(chosen, gross.select(split.holdoutRows()), heldOut),
                chosen.found(),
                recorded,
                fits.arms().size() == 1
                        ? Optional.of(
                                curves.draw(fits.arms().get(0), chosen.plan().rules(), training, heldOut, costs))
                        : Optional.empty());
    }
}
