package dev.cdt.spark.jobs;

import dev.cdt.engine.estimand.Mergeable;
import java.util.ArrayList;
import java.util.List;

/** A few things that each partition found, in the partitions' order. */
public record Gathered<T>(List<T> items) implements Mergeable<Gathered<T>> {
    public Gathered() {
        this(new ArrayList<>());
    }

    @Override
    public void merge(Gathered<T> other) {
        items.addAll(other.items);
    }
}
