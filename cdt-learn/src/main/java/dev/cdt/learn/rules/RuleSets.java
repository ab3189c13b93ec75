package dev.cdt.learn.rules;

import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import java.util.List;

/** Sets of rules in one form, whoever made them. */
public final class RuleSets {
    /** The one subgroup of an analysis that finds none. */
    public static final RuleSet EVERYONE = SplitTree.LEAF.toRules();

    private RuleSets() {}

    /** Overlapping rules, or everyone if there are none. */
    public static RuleSet overlapping(List<Rule> rules) {
        return rules.isEmpty() ? EVERYONE : RuleSet.overlapping(rules);
    }

    /**
     * Anyone's rules in that form: a tree without empty leaves, or rules that each tell some rows from others.
     *
     * @throws IllegalArgumentException if a partition is not the leaves of a tree
     */
    public static RuleSet tidy(RuleSet rules, Table covariates) {
        return rules.isPartition()
                ? TreeRecovery.of(rules.rules(), covariates).toRules()
                : overlapping(rules.rules().stream()
                        .distinct()
                        .filter(rule -> rule.rows(covariates).length % covariates.rowCount() != 0)
                        .toList());
    }

    public static boolean hasSubgroups(RuleSet rules) {
        return !rules.rules().get(0).conditions().isEmpty();
    }
}
