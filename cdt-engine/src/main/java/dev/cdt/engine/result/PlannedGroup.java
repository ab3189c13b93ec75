package dev.cdt.engine.result;

import dev.cdt.engine.document.PlannedFormat;
import java.util.Optional;

/** One level of a {@link PlannedFactor}. */
public final class PlannedGroup {
    private final PlannedFormat.Group fields;
    private final String scale;

    PlannedGroup(PlannedFormat.Group fields, String scale) {
        this.scale = scale;
        this.fields = fields;
    }

    public String label() {
        return fields.label();
    }

    /** Who is in it, in words. */
    public String rule() {
        return fields.rule();
    }

    /** Its treated rows. */
    public long treated() {
        return fields.treated();
    }

    /** Its control rows. */
    public long control() {
        return fields.control();
    }

    /** By the result's estimator. For times to an event too it counts the events, over all follow-up. */
    public Effect effect() {
        return new Effect(fields.effect());
    }

    /** The same effect with no adjustment, with each arm's observed mean. */
    public Effect unadjusted() {
        return new Effect(fields.unadjusted());
    }

    /** The effect, shrunk towards the overall one by as much as chance explains the groups' spread; NaN without an effect. */
    public double shrunk() {
        return fields.shrunk();
    }

    /** For a difference in rates, how many must be treated for one more event, or if negative for one fewer; else NaN. */
    public double numberNeededToTreat() {
        boolean isRate = scale.equals("difference")
                && effect().treatedEvents().isPresent()
                && hazardRatio().isEmpty();
        return isRate && effect().estimate() != 0 ? 1 / effect().estimate() : Double.NaN;
    }

    /** For a time to an event, Cox's, with no covariates. */
    public Optional<Interval> hazardRatio() {
        return fields.hazardRatio().map(Interval::new);
    }

    /** Why it has no effect, such as "no events". */
    public Optional<String> withheld() {
        return fields.withheld();
    }

    /** For a stored result's subgroup, the effect that it had there. */
    public Optional<Interval> earlier() {
        return fields.earlier().map(Interval::new);
    }

    /** For a stored result's subgroup, what its policy gives it. */
    public Optional<String> action() {
        return fields.action();
    }

    @Override
    public String toString() {
        return label() + ": " + effect();
    }
}
