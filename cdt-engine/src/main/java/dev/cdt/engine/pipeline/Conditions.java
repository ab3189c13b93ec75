package dev.cdt.engine.pipeline;

import dev.cdt.api.InputException;
import dev.cdt.api.rule.Condition;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a result's rules test. */
public final class Conditions {
    private Conditions() {}

    public static Stream<Condition> on(Result result, String feature) {
        return of(result).filter(condition -> condition.feature().equals(feature));
    }

    /** A result without a search would put every row in one subgroup. */
    public static void requireRules(Result result) {
        if (result.origin().equals("given")) {
            throw new InputException(
                    "This result is of cdt estimate, which finds no rules to label rows with. Name one of cdt fit.");
        }
    }

    /** The categories of a feature that the rules name. */
    public static List<String> levels(Result result, String feature) {
        return on(result, feature)
                .flatMap(condition -> Stream.concat(condition.values().stream(), condition.otherValues().stream()))
                .distinct()
                .toList();
    }

    private static Stream<Condition> of(Result result) {
        return result.subgroups().stream().flatMap(subgroup -> subgroup.rule().conditions().stream());
    }

    /** The features that some rule tests. A new file needs no others. */
    public static List<Feature> features(Result result) {
        requireRules(result);
        Set<String> tested = of(result).map(Condition::feature).collect(Collectors.toSet());
        return result.features().stream()
                .filter(feature -> tested.contains(feature.name()))
                .toList();
    }
}
