package dev.cdt.engine.result;

import dev.cdt.engine.document.PlannedFormat;
import java.util.List;
import java.util.Optional;

/** Subgroups that were named beforehand and share no row, with their effects on one outcome in all used rows. */
public final class PlannedFactor {
    private final PlannedFormat.Factor fields;

    PlannedFactor(PlannedFormat.Factor fields) {
        this.fields = fields;
    }

    /** The outcome column's name. */
    public String outcome() {
        return fields.outcome();
    }

    /** With several {@link Result#arms()}, the one that is compared with the control. */
    public Optional<String> arm() {
        return fields.arm();
    }

    public String name() {
        return fields.factor();
    }

    /** As the user stated it. */
    public boolean isPrespecified() {
        return fields.prespecified();
    }

    /** Of the groups' {@link PlannedGroup#effect()}. */
    public Interaction interaction() {
        return new Interaction(fields.interaction());
    }

    /** Of the groups' risk ratios, or hazard ratios; empty for an outcome that has neither, and unless the effects are plain differences. */
    public Optional<Interaction> ratioTest() {
        return fields.ratioTest().map(Interaction::new);
    }

    /** Where the effects are ratios, of the groups' differences in means. With an instrument, of the effects of assignment. */
    public Optional<Interaction> differenceTest() {
        return fields.differenceTest().map(Interaction::new);
    }

    /** "high" or "low", if the user said which outcome is better. */
    public Optional<String> better() {
        return fields.better();
    }

    /** All used rows, whether or not the factor covers them. */
    public PlannedGroup overall() {
        return group(fields.overall());
    }

    /** In the user's order, and then any rows with missing values. */
    public List<PlannedGroup> groups() {
        return fields.groups().stream().map(this::group).toList();
    }

    private PlannedGroup group(PlannedFormat.Group group) {
        return new PlannedGroup(group, fields.interaction().scale());
    }

    @Override
    public String toString() {
        return name() + ": " + groups();
    }
}
