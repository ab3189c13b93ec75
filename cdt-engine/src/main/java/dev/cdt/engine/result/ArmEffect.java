package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.Optional;

/** An arm's effect against the control in one subgroup, from the held-out rows. */
public final class ArmEffect {
    private final Format.ArmEffect fields;
    private final long firstArmsControls;

    ArmEffect(Format.ArmEffect fields, long firstArmsControls) {
        this.fields = fields;
        this.firstArmsControls = firstArmsControls;
    }

    /** Its value in the treatment column. */
    public String arm() {
        return fields.arm();
    }

    /** The subgroup's held-out rows in this arm. */
    public long treated() {
        return fields.treated();
    }

    /** The subgroup's held-out control rows, in the strata that have this arm. */
    public long control() {
        return fields.control().orElse(firstArmsControls);
    }

    public Effect effect() {
        return new Effect(fields.effect());
    }

    /** Of this effect to hidden confounding. Empty in a trial, or without an effect. */
    public Optional<Sensitivity> sensitivity() {
        return fields.sensitivity().map(Sensitivity::new);
    }

    /** For an overlapping rule, this effect less the arm's effect in all other held-out rows. */
    public Optional<Effect> contrast() {
        return fields.contrast().map(contrast -> new Effect(contrast.difference()));
    }

    /** The p-value of {@link #contrast()}, Holm-adjusted across this arm's rules; NaN without one. */
    public double contrastP() {
        return fields.contrast().map(Format.Contrast::p).orElse(Double.NaN);
    }
}
