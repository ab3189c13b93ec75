package dev.cdt.api.rule;

import dev.cdt.api.data.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The rows that meet all of some conditions. With no conditions, everyone. Immutable. */
public final class Rule implements Serializable {
    private static final long serialVersionUID = 1;

    private final List<Condition> conditions;

    private Rule(List<Condition> conditions) {
        this.conditions = List.copyOf(conditions);
    }

    public static Rule of(Condition... conditions) {
        return new Rule(List.of(conditions));
    }

    public static Rule of(List<Condition> conditions) {
        return new Rule(conditions);
    }

    /** This rule with one more condition at the end. */
    public Rule and(Condition condition) {
        List<Condition> longer = new ArrayList<>(conditions);
        longer.add(condition);
        return new Rule(longer);
    }

    public List<Condition> conditions() {
        return conditions;
    }

    /** A test of the table's rows, by index. It fails as {@link Condition#on} does. */
    public IntPredicate on(Table table) {
        IntPredicate[] tests =
                conditions.stream().map(condition -> condition.on(table)).toArray(IntPredicate[]::new);
        return row -> {
            for (IntPredicate test : tests) {
                if (!test.test(row)) {
                    return false;
                }
            }
            return true;
        };
    }

    /** The rows of the table that meet the rule, in increasing order. */
    public int[] rows(Table table) {
        return IntStream.range(0, table.rowCount()).filter(on(table)).toArray();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Rule that && conditions.equals(that.conditions);
    }

    @Override
    public int hashCode() {
        return conditions.hashCode();
    }

    @Override
    public String toString() {
        return conditions.isEmpty()
                ? "everyone"
                : conditions.stream().map(Condition::toString).collect(Collectors.joining(" and "));
    }
}
