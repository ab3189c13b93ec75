package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.OptionalInt;

/** A node of the tree that leads to the subgroups. */
public final class Node {
    private final Format.Node fields;

    Node(Format.Node fields) {
        this.fields = fields;
    }

    /** Its place in {@link Result#tree()}, from 1. */
    public int id() {
        return fields.id();
    }

    /** The parent's id; empty for the root. */
    public OptionalInt parent() {
        return fields.parent().map(OptionalInt::of).orElseGet(OptionalInt::empty);
    }

    /** In words, what takes a row from the parent to this node. */
    public String label() {
        return fields.label();
    }

    /** The subgroup's id, for a leaf. */
    public OptionalInt subgroup() {
        return fields.subgroup().map(OptionalInt::of).orElseGet(OptionalInt::empty);
    }

    public long trainTreated() {
        return fields.trainTreated();
    }

    public long trainControl() {
        return fields.trainControl();
    }

    /** Held-out treated rows. */
    public long treated() {
        return fields.treated();
    }

    /** Held-out control rows. */
    public long control() {
        return fields.control();
    }

    /** The teacher's predictions for the node's training rows. */
    public Spread teacherEffects() {
        return new Spread(fields.teacherEffects());
    }
}
