package dev.cdt.engine.result;

import dev.cdt.engine.format.PolicyFormat;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * What it is worth to give each subgroup its {@link Subgroup#action()}, by the held-out rows. Worth is for each person, in
 * the outcome's unit, net of cost, and signed so that more is better even where a low outcome is.
 */
public final class Policy {
    private final PolicyFormat.Policy fields;

    Policy(PolicyFormat.Policy fields) {
        this.fields = fields;
    }

    /** Against giving everyone the control. */
    public Effect value() {
        return new Effect(fields.value());
    }

    /** Against {@link #single()}. If the policy is that, it is 0 with no error. */
    public Effect gain() {
        return new Effect(fields.gain());
    }

    /** The one action for everyone that the training rows favoured. */
    public String single() {
        return fields.single();
    }

    /** The random share of people who get {@link #single()}: 1, unless the budget pays for fewer. */
    public double singleShare() {
        return fields.singleShare();
    }

    /** The share of the held-out rows whose action is not the control. */
    public double treatedShare() {
        return fields.treatedShare();
    }

    /** The most that {@link #spent()} may be. */
    public OptionalDouble budget() {
        return Double.isNaN(fields.budget()) ? OptionalDouble.empty() : OptionalDouble.of(fields.budget());
    }

    /** Its cost in all used rows, as a share of that of giving them all the dearest arm. Free arms count as costing alike. */
    public double spent() {
        return fields.spent();
    }

    /** For each arm but the control, a number, or "column" and a name. */
    public Map<String, String> costs() {
        return fields.costs();
    }

    public boolean isHighBest() {
        return fields.direction().equals("high");
    }
}
