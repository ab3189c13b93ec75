package dev.cdt.engine.result;

import dev.cdt.engine.document.PolicyFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What it is worth to give each subgroup its {@link Subgroup#action()}, by the held-out rows. Worth is for each person, net of
 * cost, and signed so that more is better even where a low outcome is. It is in the outcome's unit, or with an
 * {@link #outcomeValue()} in the costs' money.
 */
public final class Policy {
    /** What it is worth to treat a share of people, against treating no one. */
    public static final class Point {
        private final PolicyFormat.Point fields;

        private Point(PolicyFormat.Point fields) {
            this.fields = fields;
        }

        public double share() {
            return fields.share();
        }

        public Effect value() {
            return new Effect(fields.height());
        }
    }

    /**
     * The cuts that the policy added to the subgroups of effects, where its action changes or its budget runs out. They were
     * not tested, and are no evidence that the effect differs. The result's comparison of subgroups leaves them out.
     */
    public static final class AddedCuts {
        private final PolicyFormat.AddedCuts fields;

        private AddedCuts(PolicyFormat.AddedCuts fields) {
            this.fields = fields;
        }

        /** The covariates that they are on. */
        public List<String> features() {
            return fields.features();
        }

        /** The {@link Subgroup#id()} of each subgroup that they made. */
        public List<Integer> parts() {
            return fields.parts();
        }

        /** How many subgroups there are without them; 1 if that leaves everyone together. */
        public int effectSubgroups() {
            return fields.effectSubgroups();
        }

        /** The covariates of those subgroups. */
        public List<String> effectFeatures() {
            return fields.effectFeatures();
        }
    }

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

    /** The arms whose column held what was paid. What they would cost other rows, and so {@link #spent()}, is an estimate. */
    public List<String> paid() {
        return fields.paid().orElse(List.of());
    }

    /** What one unit of the outcome is worth in the costs' money, if that was given. */
    public OptionalDouble outcomeValue() {
        return Double.isNaN(fields.outcomeValue()) ? OptionalDouble.empty() : OptionalDouble.of(fields.outcomeValue());
    }

    /** The mean cost for each treated person at which {@link #value()} would be 0. Empty if no one is treated, or if it was not stored. */
    public Optional<Effect> breakEven() {
        return fields.breakEven().map(Effect::new);
    }

    /**
     * The value as one subgroup after another is treated: the policy's first, and then the others with their best arm. It is
     * empty if it was not stored.
     */
    public List<Point> curve() {
        return fields.curve().orElse(List.of()).stream().map(Point::new).toList();
    }

    /** Empty if the subgroups are those of the effects. */
    public Optional<AddedCuts> addedCuts() {
        return fields.addedCuts().map(AddedCuts::new);
    }

    public boolean isHighBest() {
        return fields.direction().equals("high");
    }
}
