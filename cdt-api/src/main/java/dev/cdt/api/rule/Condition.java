package dev.cdt.api.rule;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;

/**
 * An immutable test of one feature: a threshold on a number or date, or a set of categories. It always says whether a
 * row that lacks the feature meets it; a category that it does not know counts as missing.
 */
public final class Condition implements Serializable {
    private static final long serialVersionUID = 1;

    /** No value lies below this threshold, so it separates missing values from all others. */
    private static final double LOWEST = -Double.MAX_VALUE;

    /** The comparison. Later releases may add operators. */
    public enum Operator {
        LESS_THAN("<"),
        AT_LEAST(">="),
        IN("in");

        private final String symbol;

        Operator(String symbol) {
            this.symbol = symbol;
        }

        /** The operator as result.json writes it. */
        public String symbol() {
            return symbol;
        }
    }

    private final String feature;
    private final Operator operator;
    private final double threshold;
    private final List<String> values;
    private final List<String> otherValues;
    private final boolean missing;

    private Condition(
            String feature,
            Operator operator,
            double threshold,
            List<String> values,
            List<String> otherValues,
            boolean missing) {
        this.feature = feature;
        this.operator = operator;
        this.threshold = threshold;
        this.values = values;
        this.otherValues = otherValues;
        this.missing = missing;
    }

    /** Met by values below a finite threshold, and not by missing ones. */
    public static Condition lessThan(String feature, double threshold) {
        if (!Double.isFinite(threshold)) {
            throw new IllegalArgumentException("The threshold on \"" + feature + "\" is " + threshold + ".");
        }
        return new Condition(feature, Operator.LESS_THAN, threshold + 0.0, List.of(), List.of(), false);
    }

    /** Met by values at or above a finite threshold, and not by missing ones. */
    public static Condition atLeast(String feature, double threshold) {
        return lessThan(feature, threshold).negate().withMissing(false);
    }

    /** Met only where a number or date is missing. It is stated as "less than the lowest double, or missing". */
    public static Condition isMissing(String feature) {
        return lessThan(feature, LOWEST).withMissing(true);
    }

    /**
     * Met by the given categories, and not by missing ones.
     *
     * @param levels every category known of the feature, such as {@link Column#levels()}
     */
    public static Condition in(String feature, Collection<String> values, Collection<String> levels) {
        Set<String> chosen = new LinkedHashSet<>(values);
        List<String> others =
                levels.stream().filter(level -> !chosen.contains(level)).toList();
        return new Condition(feature, Operator.IN, Double.NaN, List.copyOf(chosen), others, false);
    }

    /** This condition, met or not by rows that lack the feature. */
    public Condition withMissing(boolean met) {
        return new Condition(feature, operator, threshold, values, otherValues, met);
    }

    /** The condition met by exactly the rows that fail this one. */
    public Condition negate() {
        Operator opposite = switch (operator) {
            case LESS_THAN -> Operator.AT_LEAST;
            case AT_LEAST -> Operator.LESS_THAN;
            case IN -> Operator.IN;
        };
        return new Condition(feature, opposite, threshold, otherValues, values, !missing);
    }

    public String feature() {
        return feature;
    }

    public Operator operator() {
        return operator;
    }

    /** The threshold in the column's own unit; NaN for a set of categories. */
    public double threshold() {
        return threshold;
    }

    /** The categories that meet the condition; empty for a threshold. */
    public List<String> values() {
        return values;
    }

    /** The known categories that fail the condition; empty for a threshold. */
    public List<String> otherValues() {
        return otherValues;
    }

    /** Whether a row that lacks the feature, or has an unknown category, meets the condition. */
    public boolean missing() {
        return missing;
    }

    /** Whether this is {@link #isMissing} or its negation, whose threshold means nothing to a reader. */
    public boolean testsPresenceOnly() {
        return threshold == LOWEST;
    }

    /**
     * A test of the table's rows, by index.
     *
     * @throws InputException if the table lacks the feature, or holds it as the wrong kind
     */
    public IntPredicate on(Table table) {
        Column column = table.column(feature);
        if (column.isCategorical() != (operator == Operator.IN)) {
            throw new InputException("Column \"" + feature + "\" holds "
                    + (column.isCategorical() ? "categories" : "numbers") + ", but the rule needs "
                    + (column.isCategorical() ? "numbers" : "categories") + ". Read it as the analysis did.");
        }
        if (operator != Operator.IN) {
            boolean below = operator == Operator.LESS_THAN;
            return row -> column.isMissing(row) ? missing : (column.get(row) < threshold) == below;
        }
        Set<String> unlikeMissing = new HashSet<>(missing ? otherValues : values);
        boolean[] met = new boolean[column.levels().size()];
        for (int level = 0; level < met.length; level++) {
            met[level] = unlikeMissing.contains(column.levels().get(level)) != missing;
        }
        return row -> column.isMissing(row) ? missing : met[(int) column.get(row)];
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Condition that
                && feature.equals(that.feature)
                && operator == that.operator
                && Double.compare(threshold, that.threshold) == 0
                && values.equals(that.values)
                && otherValues.equals(that.otherValues)
                && missing == that.missing;
    }

    @Override
    public int hashCode() {
        return Objects.hash(feature, operator.symbol(), threshold, values, missing);
    }

    @Override
    public String toString() {
        String operand = operator == Operator.IN ? "{" + String.join(", ", values) + "}" : Double.toString(threshold);
        return feature + " " + operator.symbol() + " " + operand + (missing ? " or missing" : "");
    }
}
