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

    /** Of the groups' risk ratios, or hazard ratios; empty for an outcome that has neither. */
    public Optional<Interaction> ratioTest() {
        return fields.ratioTest().map(Interaction::new);
    }

    /** "high" or "low", if the user said which outcome is better. */
    public Optional<String> better() {
        return fields.better();
    }

    /** All used rows, whether or not the factor covers them. */
    public PlannedGroup overall() {
        return new PlannedGroup(fields.overall());
    }

    /** In the user's order, and then any rows with missing values. */
    public List<PlannedGroup> groups() {
        return fields.groups().stream().map(PlannedGroup::new).toList();
    }

    @Override
    public String toString() {
        return name() + ": " + groups();
    }
}
