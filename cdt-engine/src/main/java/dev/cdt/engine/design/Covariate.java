package dev.cdt.engine.design;

import dev.cdt.api.data.Column;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A covariate, without its values.
 *
 * @param indicator whether it holds no values but the numbers 0 and 1
 * @param hasUnlisted whether rows that were not in memory had other categories, which were taken as missing
 */
public record Covariate(String name, Column.Kind kind, boolean hasMissing, boolean indicator, boolean hasUnlisted)
        implements Serializable {
    public static Covariate of(Column column) {
        boolean indicator = column.kind() == Column.Kind.NUMERIC
                && IntStream.range(0, column.size())
                        .allMatch(row -> column.isMissing(row) || column.get(row) == 0 || column.get(row) == 1);
        return new Covariate(column.name(), column.kind(), column.hasMissing(), indicator, false);
    }

    /** The same covariate, in these rows and some others. */
    public Covariate and(Covariate others) {
        return new Covariate(
                name,
                kind,
                hasMissing || others.hasMissing,
                indicator && others.indicator,
                hasUnlisted || others.hasUnlisted);
    }

    public Covariate withUnlisted() {
        return new Covariate(name, kind, hasMissing, indicator, true);
    }
}
