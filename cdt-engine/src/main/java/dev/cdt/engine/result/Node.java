package dev.cdt.engine.result;

import java.util.OptionalInt;

/** A node of the tree that leads to the subgroups. */
public final class Node {
    private final Fields fields;

    Node(Fields fields) {
        this.fields = fields;
    }

    /** Its place in {@link Result#tree()}, from 1. */
    public int id() {
        return fields.integer("id");
    }

    /** The parent's id; empty for the root. */
    public OptionalInt parent() {
        return fields.optionalInteger("parent");
    }

    /** In words, what takes a row from the parent to this node. */
    public String label() {
        return fields.text("label");
    }

    /** The subgroup's id, for a leaf. */
    public OptionalInt subgroup() {
        return fields.optionalInteger("subgroup");
    }

    public long trainTreated() {
        return fields.count("trainTreated");
    }

    public long trainControl() {
        return fields.count("trainControl");
    }

    /** Held-out treated rows. */
    public long treated() {
        return fields.count("treated");
    }

    /** Held-out control rows. */
    public long control() {
        return fields.count("control");
    }

    /** The teacher's predictions for the node's training rows. */
    public Spread teacherEffects() {
        return new Spread(fields.object("teacherEffects"));
    }
}
