package dev.cdt.engine.discovery;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Round;
import dev.cdt.learn.rules.RuleSets;
import java.util.List;
import java.util.stream.Stream;

/**
 * Reports only what the scores bear out. The evidence test on the training rows is its gate, so no teacher, however it
 * searched, can raise the chance of a false finding.
 *
 * <p>A teacher shrinks a weak moderator that stands beside a strong one, so what the
 * first round finds is taken out, and it teaches again. The final rules use only features that a round confirmed.
 */
public final class ValidatedRecipe implements Recipe {
    @Override
    public Findings discover(Round first) {
        List<String> leaders = first.moderators();
        RuleSet proposed = first.distil();
        if (leaders.isEmpty()) {
            return new Findings(first, RuleSets.EVERYONE);
        }
        RuleSet searched = first.validate(proposed, List.of());
        // The gate has paid for the choice of its covariates, so a split on them need not pay again.
        RuleSet found = RuleSets.hasSubgroups(searched) ? searched : first.validate(proposed, leaders);
        if (!RuleSets.hasSubgroups(found)) {
            return new Findings(first, found);
        }
        Round rest = first.subtract(found);
        RuleSet more = rest.validate(rest.distil(), List.of());
        List<String> moderators = Stream.of(features(found), features(more), leaders.stream())
                .flatMap(names -> names)
                .distinct()
                .toList();
        Round both = rest.restore();
        RuleSet rules = both.validate(both.distil(), moderators);
        return new Findings(both, RuleSets.hasSubgroups(rules) ? rules : found);
    }

    private static Stream<String> features(RuleSet rules) {
        return rules.rules().stream()
                .flatMap(rule -> rule.conditions().stream())
                .map(Condition::feature);
    }
}
