package dev.cdt.engine.inference;

import com.google.inject.Inject;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.design.ArmCounts;
import dev.cdt.engine.design.HonestSplit;
import dev.cdt.engine.design.Split;
import dev.cdt.engine.discovery.ArmFit;
import dev.cdt.engine.discovery.ArmScoring;
import dev.cdt.engine.discovery.Fits;
import dev.cdt.engine.discovery.SmallSubgroups;
import dev.cdt.engine.estimand.Groups;
import dev.cdt.engine.estimand.Reported;
import dev.cdt.engine.estimand.Summing;
import dev.cdt.engine.estimand.Totals;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Settings;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.SplitTree;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Estimates each arm's effect in each subgroup's held-out rows, and overall in all rows. */
public record Estimation(
        Settings settings,
        Estimators estimators,
        ArmScoring armScoring,
        HonestSplit honestSplit,
        Comparison comparison,
        Journal journal) {
    @Inject
    public Estimation {}

    /**
     * Every arm's estimates, under the same rules. A subgroup in which no arm has enough held-out rows is first merged into
     * its sibling, unless the rules passed a check. Where it stays, an effect without enough rows is withheld.
     */
    public List<Estimates> estimate(Fits fits, RuleSet found, Summing summing) {
        return estimate(fits, found, summing, !(fits.split().holdsOut() && fits.checked()));
    }

    /** The same with no subgroup merged, for rules that each have their action. */
    public List<Estimates> estimateUnmerged(Fits fits, RuleSet rules, Summing summing) {
        return estimate(fits, rules, summing, false);
    }

    private List<Estimates> estimate(Fits fits, RuleSet found, Summing summing, boolean merges) {
        Split split = fits.split();
        List<ArmSums> arms = new ArrayList<>();
        try {
            journal.eachArm(split.treatedNames(), k -> {
                ArmSums sums = new ArmSums(estimators, armScoring.forEveryone(fits, k + 1), found, summing);
                arms.add(sums);
                if (split.cohort().isSample()) {
                    checkCounts(sums.under(found).totals(), fits.arms().get(k).split());
                }
                return sums;
            });
            RuleSet rules = !merges
                    ? found
                    : SmallSubgroups.forSomeArm(
                            found,
                            arms.stream()
                                    .<Function<SplitTree, List<ArmCounts>>>map(arm ->
                                            tree -> arm.under(tree.toRules()).ruleCounts())
                                    .toList(),
                            journal::warn);
            int leeways = fits.arms().get(0).learned().leeways().size();
            if (!split.holdsOut()
                    && RuleSets.hasSubgroups(found)
                    && !(found.isPartition()
                            && leeways == found.rules().size()
                            && leeways == rules.rules().size())) {
                throw new IllegalStateException(
                        "A recipe that holds no rows out must give a partition, with a leeway and two units of each arm for each subgroup.");
            }
            return journal.eachArm(split.treatedNames(), k -> {
                Estimates estimates = arms.get(k).estimate(rules, comparison);
                return arms.size() > 1 && settings.propensitiesVary()
                        ? estimates.withUnadjusted(unadjusted(fits.arms().get(k), summing))
                        : estimates;
            });
        } finally {
            arms.forEach(ArmSums::close);
        }
    }

    /** In a contrast's own rows, without the weights that make them stand for everyone. */
    private Reported unadjusted(ArmFit fit, Summing summing) {
        try (ArmSums own = new ArmSums(estimators, fit, RuleSets.EVERYONE, summing)) {
            return own.estimate(RuleSets.EVERYONE, comparison).unadjusted();
        }
    }

    /** The clusters of rows that are not in memory are first counted here. */
    private void checkCounts(Totals totals, Split split) {
        if (!split.holdsOut()) {
            honestSplit.warnOfFew(totals.units(Groups.OVERALL));
            return;
        }
        long heldOut = totals.units(Groups.HELD_OUT);
        HonestSplit.requireWholeClusters(split.training().clusterCount() + heldOut, totals.units(Groups.OVERALL));
        honestSplit.checkHoldout(totals.counts(Groups.HELD_OUT), heldOut);
    }
}
