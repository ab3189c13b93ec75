package dev.cdt.learn.encoding;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.rule.Condition;
import dev.cdt.api.spi.Capability;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Rewrites covariates for a method that cannot take categories or missing values, and restates that method's conditions
 * on the original columns. It is learned from one table and applies to any with the same columns. Immutable.
 */
public final class Encoding implements Serializable {
    private static final long serialVersionUID = 1;

    /** The most 0/1 columns that one categorical column becomes. Its rarer categories share the all-zero code. */
    private static final int MOST_INDICATORS = 50;

    /** Up to so many in all are cheap enough to go unscreened. */
    private static final int FEW_INDICATORS = 300;

    private final Map<String, Derived> byName = new LinkedHashMap<>();
    private final List<String> pooledColumns = new ArrayList<>();

    private Encoding(Table table, boolean indicators, boolean fill, Function<Column, IntPredicate> wanted) {
        for (Column column : table.columns()) {
            if (column.isCategorical() && indicators) {
                addIndicators(table, column, wanted.apply(column));
            } else if (!fill) {
                byName.put(column.name(), new Derived.Unchanged(column.name()));
            } else if (column.isCategorical()) {
                byName.put(column.name(), Derived.MissingAsLevel.of(column));
            } else {
                byName.put(column.name(), Derived.Filled.withMedian(column));
                if (column.hasMissing()) {
                    add(table, column.name() + " is missing", Condition.isMissing(column.name()));
                }
            }
        }
    }

    /** The encoding that leaves only complete, numeric columns. */
    public static Encoding numeric(Table table) {
        return new Encoding(table, true, true, column -> level -> true);
    }

    /**
     * As {@link #numeric}, for a model of some targets. If that would make over 300 columns of 0 and 1, it makes only those whose
     * category, or whole column, says more of a target than chance would; and of those at most so many, the most telling.
     */
    public static Encoding screened(Table table, List<double[]> targets, int most) {
        List<Column> categorical =
                table.columns().stream().filter(Column::isCategorical).toList();
        int indicators = categorical.stream()
                .mapToInt(column -> Math.min(MOST_INDICATORS, column.levels().size()))
                .sum();
        return indicators <= FEW_INDICATORS
                ? numeric(table)
                : new Encoding(
                        table,
                        true,
                        true,
                        new CategoryScreen(categorical, targets, Math.max(FEW_INDICATORS, most))::kept);
    }

    /** How many columns the encoded table has. */
    public int width() {
        return byName.size();
    }

    /** The encoding that makes up for whichever of categories and missing values are not among the capabilities. */
    public static Encoding lacking(Set<Capability> capabilities, Table table) {
        return new Encoding(
                table,
                !capabilities.contains(Capability.CATEGORIES),
                !capabilities.contains(Capability.MISSING_VALUES),
                column -> level -> true);
    }

    /** The encoded table. Categories are matched by label; an unknown one counts as missing. */
    public Table apply(Table table) {
        List<Column> columns = new ArrayList<>();
        byName.forEach((name, derived) -> columns.add(derived.make(name, table)));
        return table.withColumns(columns);
    }

    /** The encoded table's values, one array a column. */
    public double[][] matrix(Table table) {
        return byName.entrySet().stream()
                .map(entry -> entry.getValue().make(entry.getKey(), table).toArray())
                .toArray(double[][]::new);
    }

    /** The encoded column in one place, without making the others. */
    public Column column(int place, Table table) {
        Map.Entry<String, Derived> entry =
                byName.entrySet().stream().skip(place).findFirst().orElseThrow();
        return entry.getValue().make(entry.getKey(), table);
    }

    /**
     * The condition on an original column that picks the same rows as one on an encoded column.
     *
     * @throws IllegalArgumentException if there is no such encoded column
     */
    public Condition restate(Condition condition) {
        Derived derived = byName.get(condition.feature());
        if (derived == null) {
            throw new IllegalArgumentException("There is no column \"" + condition.feature() + "\".");
        }
        return derived.restate(condition);
    }

    /** The columns with more than 50 categories, of which only the 50 most frequent got a column each. */
    public List<String> pooledColumns() {
        return List.copyOf(pooledColumns);
    }

    private void addIndicators(Table table, Column column, IntPredicate wanted) {
        int[] counts = new int[column.levels().size()];
        for (int row = 0; row < column.size(); row++) {
            if (!column.isMissing(row)) {
                counts[(int) column.get(row)]++;
            }
        }
        List<Integer> byFrequency = IntStream.range(0, counts.length)
                .filter(level -> counts[level] > 0)
                .boxed()
                .sorted(Comparator.comparingInt(level -> -counts[level]))
                .toList();
        if (byFrequency.size() > MOST_INDICATORS) {
            pooledColumns.add(column.name());
        }
        int kept = byFrequency.size() == 2 && !column.hasMissing() ? 1 : MOST_INDICATORS;
        byFrequency.stream()
                .limit(kept)
                .filter(wanted::test)
                .sorted()
                .map(column.levels()::get)
                .forEach(level -> add(
                        table,
                        column.name() + "=" + level,
                        Condition.in(column.name(), List.of(level), column.levels())));
        if (column.hasMissing()) {
            add(
                    table,
                    column.name() + " is missing",
                    Condition.in(column.name(), List.of(), column.levels()).withMissing(true));
        }
    }

    private void add(Table table, String preferredName, Condition condition) {
        String name = preferredName;
        for (int copy = 2; table.has(name) || byName.containsKey(name); copy++) {
            name = preferredName + " " + copy;
        }
        byName.put(name, new Derived.Indicator(condition));
    }
}
