package dev.cdt.engine.design;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who is in a planned subgroup. A row gets 1 if it is, 0 if not, and a half if a missing value leaves that open (Kleene's logic). */
sealed interface Criterion {
    double OPEN = 0.5;

    /** A test of the table's rows. It refuses an unknown column or category, and a value of the wrong kind. */
    IntToDoubleFunction on(Table table);

    /** As the user spelt them. */
    Stream<String> columns();

    /** Whether it picks out a column's missing values, which have no place in an order. */
    default boolean isOfMissing() {
        return false;
    }

    /** The column that the user meant, whatever the case of its letters. */
    static Column find(Table table, String name) {
        return table.column(Arms.find(table.names(), name).orElse(name));
    }

    record Both(Criterion first, Criterion second, boolean either) implements Criterion {
        @Override
        public IntToDoubleFunction on(Table table) {
            IntToDoubleFunction one = first.on(table);
            IntToDoubleFunction other = second.on(table);
            return row -> either
                    ? Math.max(one.applyAsDouble(row), other.applyAsDouble(row))
                    : Math.min(one.applyAsDouble(row), other.applyAsDouble(row));
        }

        @Override
        public Stream<String> columns() {
            return Stream.concat(first.columns(), second.columns());
        }
    }

    record Not(Criterion opposite) implements Criterion {
        @Override
        public IntToDoubleFunction on(Table table) {
            IntToDoubleFunction test = opposite.on(table);
            return row -> 1 - test.applyAsDouble(row);
        }

        @Override
        public Stream<String> columns() {
            return opposite.columns();
        }
    }

    /** A test of one column. */
    sealed interface Simple extends Criterion {
        String column();

        @Override
        default Stream<String> columns() {
            return Stream.of(column());
        }
    }

    record Missing(String column) implements Simple {
        @Override
        public boolean isOfMissing() {
            return true;
        }

        @Override
        public IntToDoubleFunction on(Table table) {
            Column values = find(table, column);
            return row -> values.isMissing(row) ? 1 : 0;
        }
    }

    record Among(String column, List<String> wanted) implements Simple {
        @Override
        public IntToDoubleFunction on(Table table) {
            Column values = find(table, column);
            Set<Double> codes = wanted.stream()
                    .map(text -> values.isCategorical() ? code(values, text) : number(values, text))
                    .collect(Collectors.toSet());
            return row -> values.isMissing(row) ? OPEN : codes.contains(values.get(row) + 0.0) ? 1 : 0;
        }

        private static double code(Column column, String text) {
            return column.levels()
                    .indexOf(Arms.find(column.levels(), text)
                            .orElseThrow(() -> new InputException(
                                    "Column " + Words.quoted(column.name()) + " has no category " + Words.quoted(text)
                                            + ". Choose from: " + Words.list(column.levels()) + ".")));
        }
    }

    /** Met below a cut, and if that is closed at it too. */
    record Below(String column, String cut, boolean closed) implements Simple {
        @Override
        public IntToDoubleFunction on(Table table) {
            Column values = find(table, column);
            double limit = number(values, cut);
            return row -> values.isMissing(row)
                    ? OPEN
                    : values.get(row) < limit || (closed && values.get(row) == limit) ? 1 : 0;
        }
    }

    /** A value in the unit that an ordered column has. */
    static double number(Column column, String text) {
        String name = "Column " + Words.quoted(column.name());
        if (column.isCategorical()) {
            throw new InputException(name + " holds categories (" + Words.list(column.levels())
                    + "), which cannot be cut. Name them in a rule, with = or with in {a, b}.");
        }
        try {
            return column.kind() == Column.Kind.DATE
                    ? (double) LocalDate.parse(text).toEpochDay()
                    : column.kind() == Column.Kind.DURATION
                            ? (double) Duration.parse(text).toSeconds()
                            : new BigDecimal(text).doubleValue() + 0.0;
        } catch (NumberFormatException | DateTimeParseException e) {
            throw new InputException(
                    name + " cannot be compared with " + Words.quoted(text) + ". Give "
                            + (column.kind() == Column.Kind.DATE
                                    ? "a date, such as 2024-03-31."
                                    : column.kind() == Column.Kind.DURATION
                                            ? "a duration, such as P2DT12H for two and a half days."
                                            : "a number."),
                    e);
        }
    }
}
