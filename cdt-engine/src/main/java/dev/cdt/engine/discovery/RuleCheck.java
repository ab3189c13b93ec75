package dev.cdt.engine.discovery;

import dev.cdt.api.Workers;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.engine.evidence.Contrast;
import dev.cdt.learn.rows.Vectors;
import dev.cdt.learn.rules.RuleSets;
import dev.cdt.learn.rules.Sides;
import dev.cdt.learn.rules.SortedRows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Keeps those overlapping rules that the scores bear out, one at a time. Each must explain something that those before
 * it leave, so a true rule with an idle condition added does not pass as a second finding.
 */
final class RuleCheck {
    private record Tested(Rule rule, double logP) {}

    private final RowEffects teacher;
    private final RowEffects scores;
    private final Contrast contrast;
    private final Table table;
    private final int[] all;
    private final Limits limits;
    private final Workers workers;
    private final Map<String, Double> logSearchSizes = new HashMap<>();

    RuleCheck(RowEffects teacher, RowEffects scores, Contrast contrast, Limits limits, Workers workers) {
        this.teacher = teacher;
        this.scores = scores;
        this.contrast = contrast;
        this.table = scores.covariates;
        this.all = Vectors.allRows(table.rowCount());
        this.limits = limits;
        this.workers = workers;
    }

    RuleSet check(List<Rule> proposed) {
        List<Rule> candidates = withSimplerForms(proposed.stream()
                .map(rule -> Rule.of(rule.conditions().stream()
                        .filter(condition -> table.has(condition.feature()))
                        .toList()))
                .toList());
        for (Rule rule : candidates) {

            rule.conditions()
                    .forEach(condition -> logSearchSizes.computeIfAbsent(condition.feature(), this::logSearchSize));
        }
        List<Rule> kept = new ArrayList<>();
        while (kept.size() < limits.maxSubgroups()) {
            RuleSet known = RuleSets.overlapping(kept);
            RowEffects teacherLeft =
                    new RowEffects(table, Vectors.minus(teacher.values, teacher.fittedBy(known)), teacher.weights);
            Contrast scoresLeft = contrast.less(scores.fittedBy(known));
            Optional<Tested> best =
                    workers.map(candidates.size(), k -> test(candidates.get(k), teacherLeft, scoresLeft)).stream()
                            .min(SearchSize.strongestFirst(Tested::logP))
                            .filter(tested -> tested.logP() <= StrictMath.log(limits.level()));
            if (best.isEmpty()) {
                break;
            }
            kept.add(best.get().rule());
            candidates.remove(best.get().rule());
        }
        return RuleSets.overlapping(kept);
    }

    /** Rules with one condition get half the level, those with two a quarter, and so on. */
    private Tested test(Rule rule, RowEffects teacherLeft, Contrast scoresLeft) {
        Sides sides = Sides.of(rule.on(table), all);
        if (sides.smaller() < limits.minRows()) {
            return new Tested(rule, 0);
        }
        double logP = SearchSize.logP(Math.max(0, Math.signum(teacherLeft.signedGain(sides)) * scoresLeft.z(sides)));
        int conditions = 0;
        for (Condition condition : rule.conditions()) {
            conditions++;
            // A condition beyond the first can face either way; the order of the conditions makes no new rule.
            double ways = conditions == 1 ? 1 : (conditions == 2 ? 4.0 : 2.0) / conditions;
            logP += StrictMath.log(2 * ways * table.columns().size())
                    + logSearchSizes.getOrDefault(condition.feature(), 0.0);
        }
        return new Tested(rule, logP);
    }

    /** The size grows only slowly with the deviate, so it is taken once, at about the least that can pass. */
    private double logSearchSize(String feature) {
        Column column = table.column(feature);
        return column.isCategorical()
                ? SearchSize.logSets(column, all)
                : SearchSize.logThresholds(new SortedRows(column, all), limits.minRows(), 5, 0);
    }

    /** The rules, each condition alone, and each rule less one condition. */
    private static List<Rule> withSimplerForms(List<Rule> rules) {
        Set<Rule> forms = new LinkedHashSet<>(rules);
        for (Rule rule : rules) {
            for (Condition condition : rule.conditions()) {
                forms.add(Rule.of(condition));
                forms.add(Rule.of(rule.conditions().stream()
                        .filter(other -> !other.equals(condition))
                        .toList()));
            }
        }
        forms.remove(Rule.of());
        return new ArrayList<>(forms);
    }
}
