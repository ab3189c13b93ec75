package dev.cdt.io;

import dev.cdt.engine.result.Result;
import dev.cdt.io.rules.Dot;
import dev.cdt.io.rules.Sql;

/** States a result's rules in other languages. Names and categories stay text, whatever they hold. */
public final class Export {
    private Export() {}

    /**
     * An expression in standard SQL that gives each row the subgroup that {@link Labeller} gives it: the id, or for
     * overlapping rules the ids joined by ";", or NULL for none. Numbers and dates must be in columns of their types,
     * with NULL where they are missing. Categories match whatever their case and padding.
     */
    public static String sql(Result result) {
        return new Sql(result, LoadedTable.recordedMissingMarkers(result)).expression();
    }

    /** The tree for Graphviz, with conditions on its edges, and held-out counts and effects in its nodes. */
    public static String dot(Result result) {
        return Dot.graph(result);
    }
}
