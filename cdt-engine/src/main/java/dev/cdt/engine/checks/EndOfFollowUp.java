package dev.cdt.engine.checks;

import dev.cdt.api.data.Column;
import dev.cdt.engine.outcome.Trend;
import dev.cdt.learn.rank.RankedColumn;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells from the values alone whether some rows' times were cut off by an end of follow-up. */
final class EndOfFollowUp {
    /** How the censored rows gave themselves away. */
    enum Sign {
        PILE("are piled at the longest time"),
        WINDOW("have times that start and stop abruptly, while the other rows' thin out"),
        CEILING("lie along a limit that the other rows stay below"),
        END("have the later times, which stop abruptly, while the other rows' thin out");

        final String words;

        Sign(String words) {
            this.words = words;
        }
    }

    /** The signs are local, so more rows would add only to the time taken. */
    private static final int MOST_ROWS = 5_000;

    private static final double WINDOW_EVIDENCE = 13;
    private static final int MOST_ENTRY_COLUMNS = 3;

    private final double[] times;
    private final double[] arms;

    /** An even sample of the rows that have a time. */
    private final int[] rows;

    private final List<Column> entries;

    /** Among the other columns may be the date of entry. */
    EndOfFollowUp(Column time, double[] arms, List<Column> others) {
        this.times = time.toArray();
        this.arms = arms;
        RankedColumn ranked = new RankedColumn(time);
        int count = Math.min(MOST_ROWS, ranked.present);
        rows = IntStream.range(0, count)
                .map(i -> ranked.order[(int) ((long) i * ranked.present / count)])
                .toArray();
        entries = others.stream()
                .filter(column -> !column.isCategorical()
                        && Arrays.stream(rows)
                                        .mapToDouble(column::get)
                                        .distinct()
                                        .limit(3)
                                        .count()
                                > 2)
                .map(column ->
                        Map.entry(column, Trend.of(rows, column::get, time::get).deviate()))
                .filter(trend -> trend.getValue() < -3)
                .sorted(Map.Entry.comparingByValue())
                .limit(MOST_ENTRY_COLUMNS)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The sign, if any, that these rows are censored and the rest are events. Each arm may have its own follow-up. */
    Optional<Sign> sign(IntPredicate censored) {
        return Stream.<IntPredicate>of(row -> true, row -> arms[row] == 1, row -> arms[row] == 0)
                .flatMap(part -> sign(where(part.and(censored)), where(part.and(censored.negate()))).stream())
                .findFirst()
                .or(() -> Optional.of(Sign.WINDOW)
                        .filter(both -> window(censored, 0) + window(censored, 1) > WINDOW_EVIDENCE + 2));
    }

    private double window(IntPredicate censored, int arm) {
        IntPredicate part = row -> arms[row] == arm;
        return edges(where(part.and(censored)), where(part.and(censored.negate())), row -> times[row])
                .map(Edges::window)
                .orElse(0.0);
    }

    /** As {@link #sign}, where one side is known to be censored, so that less will tell which. */
    Optional<Sign> side(IntPredicate censored) {
        return sign(censored)
                .or(() -> edges(where(censored), where(censored.negate()), row -> times[row])
                        .filter(edges -> edges.side() && areLater(censored, row -> true))
                        .map(edges -> Sign.END));
    }

    /** Whether, among some rows, these have the longer times by more than chance gives. */
    boolean areLater(IntPredicate these, IntPredicate among) {
        return Trend.of(where(among), row -> these.test(row) ? 1 : 0, row -> times[row])
                        .deviate()
                > 3;
    }

    private int[] where(IntPredicate test) {
        return Arrays.stream(rows).filter(test).toArray();
    }

    private Optional<Sign> sign(int[] censored, int[] others) {
        return edges(censored, others, row -> times[row]).flatMap(edges -> {
            if (edges.pile()) {
                return Optional.of(Sign.PILE);
            }
            if (edges.window() > WINDOW_EVIDENCE || edges.gap()) {
                return Optional.of(Sign.WINDOW);
            }
            if (edges.scatter() || entries.stream().anyMatch(entry -> followEntry(entry, censored, others, edges))) {
                return Optional.of(Sign.CEILING);
            }
            return edges.taper() ? Optional.of(Sign.END) : Optional.empty();
        });
    }

    /** With one closing date for all, a censored time and the date of entry add up to a constant, in any units. */
    private boolean followEntry(Column entry, int[] censored, int[] others, Edges plain) {
        int[] known =
                Arrays.stream(censored).filter(row -> !entry.isMissing(row)).toArray();
        Trend trend = Trend.of(known, entry::get, row -> times[row]);
        if (trend.deviate() > -4) {
            return false;
        }
        // Rows that dropped out lie below the line, so it is fitted again and again to the upper half.
        for (int pass = 0; pass < 5; pass++) {
            IntToDoubleFunction height = above(trend, entry);
            double middle = new Sorted(Arrays.stream(known).mapToDouble(height)).median();
            int[] upper = Arrays.stream(known)
                    .filter(row -> height.applyAsDouble(row) >= middle)
                    .toArray();
            trend = Trend.of(upper, entry::get, row -> times[row]);
        }
        int[] rest = Arrays.stream(others).filter(row -> !entry.isMissing(row)).toArray();
        return trend.deviate() < -4
                && edges(known, rest, above(trend, entry))
                        .filter(edges -> edges.band(3) && plain.events().spread() > 2 * edges.bandWidth())
                        .isPresent();
    }

    private IntToDoubleFunction above(Trend line, Column entry) {
        return row -> times[row] - line.slope() * entry.get(row);
    }

    private static Optional<Edges> edges(int[] censored, int[] others, IntToDoubleFunction time) {
        return Math.min(censored.length, others.length) < Edges.FEWEST_ROWS
                ? Optional.empty()
                : Optional.of(new Edges(
                        new Sorted(Arrays.stream(censored).mapToDouble(time)),
                        new Sorted(Arrays.stream(others).mapToDouble(time))));
    }
}
