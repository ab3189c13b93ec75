package dev.cdt.engine.intake;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.run.Vectors;
import dev.cdt.engine.run.Words;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Reads the used rows of the columns that have a role, and names the first row that will not do. */
final class UsedRows {
    private final Table table;
    private final int[] rows;
    private final Table shape;

    UsedRows(Table table, int[] rows) {
        this.table = table;
        this.rows = rows;
        this.shape = table.withColumns(List.of()).select(rows);
    }

    Column column(String name) {
        return rows.length == table.rowCount()
                ? table.column(name)
                : table.column(name).select(rows);
    }

    Table columns(List<String> names) {
        return shape.withColumns(names.stream().map(this::column).toList());
    }

    double[] outcome(String name) {
        Column column = column(name);
        if (column.kind() == Column.Kind.DATE) {
            throw new InputException("The outcome, column " + Words.quoted(name)
                    + ", holds dates. Give a number instead," + " such as the days since a row's start.");
        }
        double[] values = numbers(column);
        require(
                column,
                "the outcome",
                row -> !Double.isNaN(values[row]),
                "An outcome cannot be text: give numbers, true/false or yes/no, or recode it as 1 and 0.");
        require(column, "the outcome", row -> Math.abs(values[row]) < 1e75, "That is too large to square: rescale it.");
        return values;
    }

    double[] weights(String name) {
        Column column = column(name);
        require(
                column,
                "the weight",
                row -> !column.isCategorical() && column.get(row) > 0,
                "Give every row a positive number, or 0 to leave it out.");
        double[] weights = column.toArray();
        double largest = Arrays.stream(weights).max().orElse(1);
        // Only ratios matter. A power of two brings them near 1 without rounding any.
        return Vectors.of(weights.length, row -> Math.scalb(weights[row], -Math.getExponent(largest)));
    }

    double[] propensities(String name) {
        Column column = column(name);
        require(
                column,
                "the propensity",
                row -> !column.isCategorical() && column.get(row) >= 0 && column.get(row) <= 1,
                "Give every row a probability from 0 to 1, or use --observational alone to have them estimated.");
        return column.toArray();
    }

    int[] clusters(String name) {
        Column column = column(name).asCategorical();
        require(column, "the cluster", row -> !column.isMissing(row), "Give every row a cluster, if need be its own.");
        return IntStream.range(0, rows.length).map(row -> (int) column.get(row)).toArray();
    }

    boolean[] holdout(String name) {
        Column column = column(name);
        double[] values = numbers(column);
        require(
                column,
                "the holdout marker",
                row -> values[row] == 0 || values[row] == 1,
                "Give every row 1 to hold it out or 0 to train on it.");
        boolean[] heldOut = new boolean[rows.length];
        for (int row = 0; row < heldOut.length; row++) {
            heldOut[row] = values[row] == 1;
        }
        return heldOut;
    }

    /** Yes and no as 1 and 0; NaN for other text. */
    private static double[] numbers(Column column) {
        if (!column.isCategorical()) {
            return column.toArray();
        }
        double[] byLevel = column.levels().stream().mapToDouble(Truth::of).toArray();
        return Vectors.of(column.size(), row -> column.isMissing(row) ? Double.NaN : byLevel[(int) column.get(row)]);
    }

    private void require(Column column, String role, IntPredicate valid, String remedy) {
        IntStream.range(0, rows.length).filter(valid.negate()).findFirst().ifPresent(row -> {
            throw new InputException("Column " + Words.quoted(column.name()) + ", " + role + ", is "
                    + (column.isMissing(row) ? "missing" : Words.quoted(column.text(row))) + " in data row "
                    + (rows[row] + 1) + ". " + remedy);
        });
    }
}
