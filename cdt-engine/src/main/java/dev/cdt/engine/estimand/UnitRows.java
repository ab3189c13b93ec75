package dev.cdt.engine.estimand;

import dev.cdt.api.data.Study;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** Some rows, reduced to what is summed of them. They are kept between sums, and can travel. */
public abstract class UnitRows implements Units, Serializable {
    private static final long serialVersionUID = 1;

    private final int count;

    /** Empty if rows are independent. */
    private final int[] clusters;

    UnitRows(Study rows) {
        count = rows.rowCount();
        clusters = rows.isClustered() ? rows.clusters() : new int[0];
    }

    /** Gives any row as a unit. That is one object that moves on, so use each before asking for the next. */
    abstract IntFunction<Unit> cursor();

    /** For when these are all the rows. */
    @Override
    public final <S extends Sum<S>> S sum(String stage, Start<S> start) {
        S sum = start.get();
        if (clusters.length == 0) {
            addEachRow(sum);
        } else {
            clusters().forEach(sum::add);
        }
        return sum;
    }

    /** Adds each row as a unit of its own. */
    public final void addEachRow(Sum<?> sum) {
        IntFunction<Unit> cursor = cursor();
        for (int row = 0; row < count; row++) {
            sum.add(cursor.apply(row));
        }
    }

    /** These rows' part of each cluster, in the order of {@link Study#clusters()}. */
    public final List<Cluster> clusters() {
        IntFunction<Unit> cursor = cursor();
        List<Cluster> parts = new ArrayList<>();
        for (int row = 0; row < clusters.length; row++) {
            if (clusters[row] == parts.size()) {
                parts.add(new Cluster());
            }
            parts.get(clusters[row]).add(cursor.apply(row));
        }
        return parts;
    }
}
