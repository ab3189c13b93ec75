package dev.cdt.engine.result;

import dev.cdt.api.rule.Condition;
import dev.cdt.api.rule.Rule;
import java.util.List;
import java.util.Optional;

/** A rule learned from the training rows, with its effect in the held-out rows. */
public final class Subgroup {
    private final Fields fields;

    Subgroup(Fields fields) {
        this.fields = fields;
    }

    public int id() {
        return fields.integer("id");
    }

    /** The rule in words. A long list of categories is abridged here, but never in {@link #rule()}. */
    public String description() {
        return fields.text("rule");
    }

    public Rule rule() {
        return Rule.of(fields.objects("conditions", Subgroup::condition));
    }

    /** Held-out treated rows. */
    public long treated() {
        return fields.count("treated");
    }

    /** Held-out control rows. */
    public long control() {
        return fields.count("control");
    }

    public Effect effect() {
        return new Effect(fields);
    }

    /** For an overlapping rule, its effect less the effect in all other held-out rows. */
    public Optional<Effect> contrast() {
        return fields.optional("contrast").map(Effect::new);
    }

    /** The p-value of {@link #contrast()}, Holm-adjusted across the rules; NaN without one. */
    public double contrastP() {
        return fields.optional("contrast").map(contrast -> contrast.number("p")).orElse(Double.NaN);
    }

    @Override
    public String toString() {
        return description() + ": " + effect();
    }

    private static Condition condition(Fields condition) {
        String feature = condition.text("feature");
        List<String> values = condition.texts("values");
        Condition test = switch (condition.text("op")) {
            case "<" -> Condition.lessThan(feature, condition.number("value"));
            case ">=" -> Condition.atLeast(feature, condition.number("value"));
            default -> Condition.in(feature, values, condition.texts("otherValues"));
        };
        return test.withMissing(condition.flag("missing"));
    }
}
