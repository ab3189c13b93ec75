package dev.cdt.engine.design;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.document.ReadingFormat;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes how each column was read, so that a reader can see what no check can. It gives away no single row's value. */
public final class ColumnTable {
    private static final String COVARIATE = "covariate";
    private static final int FEWEST_ROWS = 5;
    private static final int MOST_CATEGORIES = 12;

    /** The roles whose values name people or places. */
    private static final Set<String> NAMING = Set.of("cluster", "stratum", "set aside", "not used");

    private ColumnTable() {}

    /**
     * Every column, in all the rows that were read.
     *
     * @param roles by column, as in "the outcome"
     * @param offered whether the flags left a column as a covariate
     */
    public static List<ReadingFormat.Column> of(
            Table table, List<Column> unused, Map<String, String> roles, Predicate<String> offered, Table covariates) {
        Stream<ReadingFormat.Column> read = table.columns().stream().map(column -> {
            String name = column.name();
            String role = roles.containsKey(name)
                    ? roles.get(name).replaceFirst("^(the|a) ", "")
                    : covariates.has(name) ? COVARIATE : offered.test(name) ? "set aside" : "not used";
            return describe(
                    role.equals(COVARIATE) && covariates.column(name).isCategorical() ? column.asCategorical() : column,
                    role);
        });
        return Stream.concat(read, unused.stream().map(column -> describe(column, "not used")))
                .toList();
    }

    private static ReadingFormat.Column describe(Column column, String role) {
        int[] counts = new int[column.levels().size()];
        DoubleSummaryStatistics range = new DoubleSummaryStatistics();
        for (int row = 0; row < column.size(); row++) {
            if (!column.isMissing(row)) {
                range.accept(column.get(row));
                if (column.isCategorical()) {
                    counts[(int) column.get(row)]++;
                }
            }
        }
        boolean shown = !NAMING.contains(role) && range.getCount() >= FEWEST_ROWS;
        List<String> categories = IntStream.range(0, counts.length)
                .filter(level -> shown && counts[level] >= FEWEST_ROWS)
                .limit(MOST_CATEGORIES)
                .mapToObj(column.levels()::get)
                .toList();
        boolean ordered = shown && !column.isCategorical();
        return new ReadingFormat.Column(
                column.name(),
                role,
                column.kind().name().toLowerCase(Locale.ROOT),
                column.size() - range.getCount(),
                ordered ? outwards(column.kind(), range, RoundingMode.FLOOR) : Double.NaN,
                ordered ? outwards(column.kind(), range, RoundingMode.CEILING) : Double.NaN,
                categories,
                (int) Arrays.stream(counts).filter(count -> count > 0).count() - categories.size());
    }

    /** An end of the range, rounded away from the other: to a month, or to the second digit of the range's width. */
    private static double outwards(Column.Kind kind, DoubleSummaryStatistics range, RoundingMode direction) {
        double end = direction == RoundingMode.FLOOR ? range.getMin() : range.getMax();
        if (kind == Column.Kind.DATE) {
            LocalDate day = LocalDate.ofEpochDay((long) Math.floor(end));
            return (double) day.withDayOfMonth(direction == RoundingMode.FLOOR ? 1 : day.lengthOfMonth())
                    .toEpochDay();
        }
        BigDecimal width = BigDecimal.valueOf(range.getMax()).subtract(BigDecimal.valueOf(range.getMin()));
        return width.signum() == 0
                ? end
                : BigDecimal.valueOf(end)
                        .setScale(2 - width.precision() + width.scale(), direction)
                        .doubleValue();
    }
}
