package dev.cdt.engine.policy;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.arms.ArmFit;
import dev.cdt.engine.arms.Joining;
import dev.cdt.engine.arms.ScoreTable;
import dev.cdt.engine.intake.Split;
import dev.cdt.engine.options.EngineOptions;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Options;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.wording.Words;
import java.util.List;
import java.util.Optional;

/** The step that reads a table of scores, chooses a policy on its training rows, and values that on the others. */
public final class Policies {
    /**
     * A valued policy.
     *
     * @param found the subgroups of the effects, before any was merged or recut
     * @param curves present with two arms
     */
    public record Outcome(Policy policy, RuleSet found, Optional<Curves.Both> curves) {}

    private final Settings settings;
    private final Planning planning;
    private final Curves curves;
    private final Options options;
    private final Workers workers;
    private final Journal journal;

    @Inject
    Policies(Settings settings, Planning planning, Curves curves, Options options, Workers workers, Journal journal) {
        this.settings = settings;
        this.planning = planning;
        this.curves = curves;
        this.options = options;
        this.workers = workers;
        this.journal = journal;
    }

    /** Takes the scores of all used rows, and the fit of each arm but the control. */
    public Outcome decide(
            Joining.Found found, ScoreTable scores, Split split, RecordedCosts recorded, List<ArmFit> fits) {
        if (!found.rules().stream().allMatch(RuleSet::isPartition)) {
            throw new InputException(
                    "Student " + Words.quoted(settings.student()) + " finds rules that overlap, so a row"
                            + " could get two actions. Drop --policy, or use --student cart or optimal.");
        }
        recorded.paid()
                .forEach(
                        arm -> journal.settle("The cost in " + recorded.stated().get(arm)
                                + " is 0 or blank for every control, so it is read as what was paid. What treating someone would cost"
                                + " is estimated from the rows that were treated."));
        ScoreTable design = scores.design();
        Costs costs = Costs.learn(
                recorded,
                found,
                split.trainingRows(),
                design.study().covariates(),
                options.get(EngineOptions.MIN_ROWS),
                workers);
        Rewards gross = Rewards.gross(scores, settings.choices().worth(settings));
        Rewards net = gross.less(1, recorded.scores(costs, scores));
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
        return new Outcome(
                Policy.valued(chosen, gross.select(split.holdoutRows()), heldOut),
                chosen.found(),
                fits.size() == 1
                        ? Optional.of(curves.draw(fits.get(0), chosen.plan().rules(), training, heldOut, costs))
                        : Optional.empty());
    }
}
