package dev.cdt.engine.policy;

import dev.cdt.api.spi.Estimate;
import dev.cdt.engine.document.Format;
import dev.cdt.engine.document.PolicyFormat;
import dev.cdt.engine.estimand.Bounds;
import dev.cdt.engine.inference.EffectSection;
import dev.cdt.engine.run.Settings;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Writes a policy, and its targeting curves. */
public final class PolicySection {
    private PolicySection() {}

    /** Takes the arms' names, from the control on. */
    public static PolicyFormat.Policy policy(Policies.Decision decision, List<String> names, Settings settings) {
        Policy policy = decision.policy();
        return new PolicyFormat.Policy(
                figure(policy.worth().value()),
                figure(policy.worth().gain()),
                names.get(policy.single().action()),
                policy.single().share(),
                policy.worth().treatedShare(),
                Objects.requireNonNullElse(settings.choices().budget(), Double.NaN),
                policy.worth().spent(),
                decision.costs().stated(),
                settings.highIsBest() ? "high" : "low",
                Objects.requireNonNullElse(settings.choices().value(), Double.NaN),
                Optional.of(decision.costs().paid()).filter(arms -> !arms.isEmpty()),
                policy.worth().breakEven().map(PolicySection::figure),
                Optional.of(policy.worth().curve().stream()
                        .map(point -> new PolicyFormat.Point(point.share(), figure(point.value())))
                        .toList()),
                Optional.of(new PolicyFormat.AddedCuts(
                                policy.addedFeatures(),
                                policy.parts(),
                                policy.ofEffects().rules().size(),
                                policy.effectFeatures()))
                        .filter(cuts -> !cuts.features().isEmpty()));
    }

    public static PolicyFormat.Targeting targeting(TargetingCurves.Both curves) {
        return new PolicyFormat.Targeting(
                curve(curves.tree()),
                curves.teacher().map(PolicySection::curve),
                curves.teacher().map(teacher -> curve(teacher.minus(curves.tree()))));
    }

    private static PolicyFormat.Ranking curve(Targeting targeting) {
        List<Estimate> points = targeting.curve();
        return new PolicyFormat.Ranking(
                figure(targeting.autoc()),
                figure(targeting.qini()),
                IntStream.range(0, points.size())
                        .mapToObj(k -> new PolicyFormat.Point((k + 1.0) / points.size(), figure(points.get(k))))
                        .toList());
    }

    /** The difference between a policy and itself is 0 exactly, and has no error to be unsure of. */
    static Format.Difference figure(Estimate estimate) {
        return estimate.effect() == 0 && estimate.standardError() == 0
                ? new Format.Difference(0, 0, 0, 0, Double.NaN)
                : EffectSection.difference(estimate, Bounds.of(estimate));
    }
}
