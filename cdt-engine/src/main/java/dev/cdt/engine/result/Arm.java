package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.List;
import java.util.Optional;

/** One of several arms, against the control. */
public final class Arm {
    private final Format.Arm fields;
    private final long allControls;

    Arm(Format.Arm fields, long allControls) {
        this.fields = fields;
        this.allControls = allControls;
    }

    /** Its value in the treatment column. */
    public String name() {
        return fields.arm();
    }

    /** Its used rows. */
    public long rows() {
        return fields.rows();
    }

    /** The control rows that it is compared with: those of the strata that have it. */
    public long control() {
        return fields.control().orElse(allControls);
    }

    /** The id of the teacher that was used for it. */
    public String teacher() {
        return fields.teacher();
    }

    /** Its effect for everyone in the strata that have it, whatever their arm. */
    public Effect overall() {
        return new Effect(fields.overall());
    }

    /** The plain difference in means. It is confounded in observational data. */
    public Effect unadjusted() {
        return new Effect(fields.unadjusted());
    }

    /** Its times and the control's. Empty unless the outcome is a time to an event. */
    public Optional<Survival> survival() {
        return fields.survival().map(Survival::new);
    }

    /** Whether its own effect differs among the subgroups, without allowing for the other arms. */
    public Optional<Heterogeneity> heterogeneity() {
        return fields.heterogeneity().map(Heterogeneity::new);
    }

    /** By quarter of the predicted outcome, whatever the arm. Empty with very few rows, and in a result of format 1 or 2. */
    public Optional<Quarters> byRisk() {
        return Quarters.ofRisk(fields.bands());
    }

    /** By quarter of the effect that the teachers predict. Empty too if no teacher had a say in the evidence test. */
    public Optional<Quarters> byTeacher() {
        return Quarters.ofTeacher(fields.bands());
    }

    /** Each teacher that was fitted, and then each stack of them. None in a result of format 1 or 2. */
    public List<TeacherScore> teachers() {
        return fields.teachers().stream().map(TeacherScore::new).toList();
    }

    /** Of its rows and the control's. Empty if the propensity is a constant. */
    public Optional<Overlap> overlap() {
        return fields.overlap().map(Overlap::new);
    }

    /** Of its overall effect to hidden confounding. Empty in a trial. */
    public Optional<Sensitivity> sensitivity() {
        return fields.sensitivity().map(Sensitivity::new);
    }

    /** None if the propensity is a constant. */
    public List<Balance> balance() {
        return fields.balance().stream().map(Balance::new).toList();
    }
}
