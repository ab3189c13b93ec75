package dev.cdt.engine.design;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.api.wording.Words;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** States rules in the user's terms. */
public final class RuleWording {
    private final Map<String, Covariate> covariates = new HashMap<>();

    public RuleWording(List<Covariate> all) {
        all.forEach(covariate -> covariates.put(covariate.name(), covariate));
    }

    /** The same rows, with one condition for each bound or set. All of a feature's conditions agree on missing values. */
    public static List<Condition> simplify(Rule rule) {
        Map<List<Object>, Condition> tightest = new LinkedHashMap<>();
        Set<String> refuseMissing = new HashSet<>();
        for (Condition condition : rule.conditions()) {
            tightest.merge(List.of(condition.feature(), condition.operator()), condition, RuleWording::both);
            if (!condition.missing()) {
                refuseMissing.add(condition.feature());
            }
        }
        return tightest.values().stream()
                .map(condition -> condition.withMissing(!refuseMissing.contains(condition.feature())))
                .toList();
    }

    public String describe(Rule rule) {
        List<Condition> conditions = simplify(rule);
        return conditions.isEmpty()
                ? "everyone"
                : conditions.stream()
                        .map(condition -> describe(condition, conditions.size() > 1))
                        .collect(Collectors.joining(" and "));
    }

    /** Missing values are mentioned only for a feature that had some. */
    private String describe(Condition condition, boolean amongOthers) {
        Covariate covariate = Objects.requireNonNull(covariates.get(condition.feature()));
        boolean set = condition.operator() == Condition.Operator.IN;
        if (set
                ? condition.values().isEmpty() || (condition.otherValues().isEmpty() && !condition.missing())
                : condition.testsPresenceOnly()) {
            return covariate.name() + (condition.missing() ? " is missing" : " is not missing");
        }
        String text = covariate.name() + " " + (set ? describeSet(condition) : describeThreshold(condition, covariate));
        if (!condition.missing() || !covariate.hasMissing()) {
            return text;
        }
        return amongOthers ? "(" + text + " or missing)" : text + " or missing";
    }

    private static String describeThreshold(Condition condition, Covariate covariate) {
        if (covariate.indicator() && condition.threshold() == 1) {
            return condition.operator() == Condition.Operator.LESS_THAN ? "= 0" : "= 1";
        }
        return condition.operator().symbol() + " " + covariate.kind().format(condition.threshold());
    }

    private static String describeSet(Condition condition) {
        if (condition.values().size() == 1) {
            return "= " + condition.values().get(0);
        }
        boolean byExclusion = condition.values().size() > 6
                && condition.otherValues().size() < condition.values().size();
        return byExclusion
                ? "not in {" + Words.list(condition.otherValues()) + "}"
                : "in {" + Words.list(condition.values()) + "}";
    }

    private static Condition both(Condition first, Condition second) {
        return switch (first.operator()) {
            case LESS_THAN -> first.threshold() < second.threshold() ? first : second;
            case AT_LEAST -> first.threshold() > second.threshold() ? first : second;
            case IN ->
                Condition.in(
                        first.feature(),
                        first.values().stream()
                                .filter(Set.copyOf(second.values())::contains)
                                .toList(),
                        Stream.concat(first.values().stream(), first.otherValues().stream())
                                .toList());
        };
    }
}
