package dev.cdt.engine.policy;

import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.learn.rules.SplitTree;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A plan, and what the held-out rows say that it is worth.
 *
 * @param ofEffects the subgroups without the cuts that were added for the policy's sake
 */
public record Policy(Planner.Plan plan, RuleSet ofEffects, Planner.Single single, Valuation.Worth worth) {
    /** The covariates of the subgroups of effects. */
    public List<String> effectFeatures() {
        return Trees.features(SplitTree.of(ofEffects));
    }

    /** The covariates of the cuts below those; none if there is no such cut. */
    public List<String> addedFeatures() {
        return Trees.addedFeatures(SplitTree.of(ofEffects), SplitTree.of(plan.rules()));
    }

    /** The subgroups, numbered from 1, that such cuts made. */
    public List<Integer> parts() {
        List<Rule> rules = plan.rules().rules();
        return IntStream.rangeClosed(1, rules.size())
                .filter(id -> !ofEffects.rules().contains(rules.get(id - 1)))
                .boxed()
                .toList();
    }
}
