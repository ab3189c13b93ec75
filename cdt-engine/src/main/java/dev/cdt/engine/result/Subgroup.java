package dev.cdt.engine.result;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import dev.cdt.engine.document.Format;
import java.util.List;
import java.util.Optional;

/** A rule learned from the training rows, with its effect in the held-out rows. Under recipe "whole" none is held
 * out: its counts are of all its rows, and its effect is corrected for the search. If none was found, the one subgroup has the counts and the
 * effect of all rows, except in a result of format 1 or 2.
 */
public final class Subgroup {
    private final Format.Subgroup fields;

    Subgroup(Format.Subgroup fields) {
        this.fields = fields;
    }

    public int id() {
        return fields.id();
    }

    /** The rule in words. A long list of categories is abridged here, but never in {@link #rule()}. */
    public String description() {
        return fields.rule();
    }

    public Rule rule() {
        return Rule.of(fields.conditions().stream().map(Subgroup::condition).toList());
    }

    /** Held-out treated rows. */
    public long treated() {
        return fields.treated();
    }

    /** Held-out control rows. */
    public long control() {
        return fields.control();
    }

    public Effect effect() {
        return new Effect(fields.effect());
    }

    /** Each arm's effect, in the order of {@link Result#arms()}. The other figures here are then the first arm's. */
    public List<ArmEffect> arms() {
        return fields.arms().orElse(List.of()).stream()
                .map(arm -> new ArmEffect(arm, fields.control()))
                .toList();
    }

    /** The arm that the policy gives it, as the treatment column names that; perhaps the control. Empty without a policy. */
    public Optional<String> action() {
        return fields.action();
    }

    /** Of its effect to hidden confounding. Empty in a trial, or without an effect. */
    public Optional<Sensitivity> sensitivity() {
        return fields.sensitivity().map(Sensitivity::new);
    }

    /** For an overlapping rule, its effect less the effect in all other held-out rows. */
    public Optional<Effect> contrast() {
        return fields.contrast().map(contrast -> new Effect(contrast.difference()));
    }

    /** The p-value of {@link #contrast()}, Holm-adjusted across the rules; NaN without one. */
    public double contrastP() {
        return fields.contrast().map(contrast -> contrast.p()).orElse(Double.NaN);
    }

    @Override
    public String toString() {
        return description() + ": " + effect();
    }

    private static Condition condition(Format.Condition condition) {
        String feature = condition.feature();
        List<String> values = condition.values().orElse(List.of());
        Condition test = switch (condition.op()) {
            case "<" -> Condition.lessThan(feature, condition.value());
            case ">=" -> Condition.atLeast(feature, condition.value());
            default -> Condition.in(feature, values, condition.otherValues().orElse(List.of()));
        };
        return test.withMissing(condition.missing());
    }
}
