package dev.cdt.engine.document;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.rule.RuleSet;
import dev.cdt.api.spi.ArmMeans;
import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.inference.Bounds;
import dev.cdt.engine.inference.EqualEffectsTest;
import dev.cdt.engine.inference.Estimates;
import dev.cdt.engine.inference.GroupEstimates;
import dev.cdt.engine.inference.Holm;
import dev.cdt.engine.inference.Winner;
import dev.cdt.engine.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes the estimates: overall, by subgroup, and the comparisons among subgroups. */
final class EffectSection {
    private final Run run;
    private final boolean binaryOutcome;

    EffectSection(Run run, boolean binaryOutcome) {
        this.run = run;
        this.binaryOutcome = binaryOutcome;
    }

    Entries effect(Estimate estimate) {
        Optional<Bounds> ratio = binaryOutcome ? Bounds.riskRatio(estimate) : Optional.empty();
        if (binaryOutcome && ratio.isEmpty() && estimate.armMeans().isPresent()) {
            run.warn(
                    "A risk ratio is left out where an arm's estimated rate is not above zero, or has no standard error.");
        }
        return difference(estimate)
                .put("treatedMean", estimate.armMeans().map(ArmMeans::treated))
                .put("controlMean", estimate.armMeans().map(ArmMeans::control))
                .put("riskRatio", ratio.map(EffectSection::bounds));
    }

    List<Entries> subgroups(RuleSet rules, GroupEstimates groups, RuleWording wording) {
        double[] adjusted = Holm.adjust(groups.contrasts());
        List<Entries> subgroups = new ArrayList<>();
        for (int g = 0; g < rules.rules().size(); g++) {
            Rule rule = rules.rules().get(g);
            Entries subgroup = new Entries()
                    .put("id", g + 1)
                    .put("rule", wording.describe(rule))
                    .put(
                            "conditions",
                            RuleWording.simplify(rule).stream()
                                    .map(EffectSection::condition)
                                    .toList())
                    .put("treated", groups.counts().get(g).treated())
                    .put("control", groups.counts().get(g).control())
                    .putAll(effect(groups.estimates().get(g)));
            if (!rules.isPartition()) {
                subgroup.put("contrast", difference(groups.contrasts().get(g)).put("p", adjusted[g]));
            }
            subgroups.add(subgroup);
        }
        return subgroups;
    }

    static Entries heterogeneity(EqualEffectsTest test) {
        return new Entries()
                .put("statistic", test.statistic())
                .put("df", test.degreesOfFreedom())
                .put("p", test.p())
                .put("pChiSquared", test.pChiSquared());
    }

    Entries best(Winner winner) {
        return new Entries()
                .put("subgroup", winner.index() + 1)
                .putAll(bounds(winner.hybrid()))
                .put("direction", run.settings().highIsBest() ? "high" : "low")
                .put("conditional", bounds(winner.conditional()));
    }

    private static Entries difference(Estimate estimate) {
        Bounds bounds = Bounds.of(estimate);
        boolean known = Estimates.hasError(estimate);
        return new Entries()
                .put("estimate", estimate.effect())
                .put("se", known ? estimate.standardError() : Double.NaN)
                .put("lower", bounds.lower())
                .put("upper", bounds.upper())
                .put("df", known ? estimate.degreesOfFreedom() : Double.NaN);
    }

    private static Entries bounds(Bounds bounds) {
        return new Entries()
                .put("estimate", bounds.estimate())
                .put("lower", bounds.lower())
                .put("upper", bounds.upper());
    }

    private static Entries condition(Condition condition) {
        Entries entries = new Entries()
                .put("feature", condition.feature())
                .put("op", condition.operator().symbol());
        if (condition.operator() == Condition.Operator.IN) {
            entries.put("values", condition.values()).put("otherValues", condition.otherValues());
        } else {
            entries.put("value", condition.threshold());
        }
        return entries.put("missing", condition.missing());
    }
}
