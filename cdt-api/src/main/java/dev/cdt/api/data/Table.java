package dev.cdt.api.data;

import dev.cdt.api.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Immutable columns of equal length, with distinct names. */
public final class Table {
    private final int rows;
    private final List<Column> columns;
    private final Map<String, Column> byName = new LinkedHashMap<>();

    private Table(int rows, List<Column> columns) {
        this.rows = rows;
        this.columns = List.copyOf(columns);
        for (Column column : columns) {
            Rows.requireLength("values in column \"" + column.name() + "\"", column.size(), rows);
            if (byName.put(column.name(), column) != null) {
                throw new InputException("Two columns are named \"" + column.name() + "\". Rename one of them.");
            }
        }
    }

    public static Table of(Column... columns) {
        return of(List.of(columns));
    }

    public static Table of(List<Column> columns) {
        return new Table(columns.isEmpty() ? 0 : columns.get(0).size(), columns);
    }

    /** Numeric columns from one array a row. They take the given names, or x1, x2, ... if none is given. */
    public static Table ofRows(double[][] rows, String... names) {
        int width = names.length > 0 || rows.length == 0 ? names.length : rows[0].length;
        for (int row = 0; row < rows.length; row++) {
            if (rows[row].length != width) {
                throw new InputException("Row " + (row + 1) + " has " + rows[row].length + " values, not " + width
                        + ". Give each row one value for each column, with NaN where it is missing.");
            }
        }
        List<Column> columns = new ArrayList<>();
        double[] values = new double[rows.length];
        for (int j = 0; j < width; j++) {
            for (int row = 0; row < rows.length; row++) {
                values[row] = rows[row][j];
            }
            columns.add(Column.numeric(names.length > 0 ? names[j] : "x" + (j + 1), values));
        }
        return new Table(rows.length, columns);
    }

    public int rowCount() {
        return rows;
    }

    public List<Column> columns() {
        return columns;
    }

    public List<String> names() {
        return List.copyOf(byName.keySet());
    }

    public boolean has(String name) {
        return byName.containsKey(name);
    }

    /**
     * The column with exactly this name.
     *
     * @throws InputException if there is none; it suggests the nearest name
     */
    public Column column(String name) {
        Column column = byName.get(name);
        if (column == null) {
            throw InputException.unknown("column", name, byName.keySet());
        }
        return column;
    }

    /** A copy of the values with one array a row, as most learning libraries take them. See {@link Column#get}. */
    public double[][] toRows() {
        double[][] values = new double[rows][columns.size()];
        for (int j = 0; j < columns.size(); j++) {
            Column column = columns.get(j);
            for (int row = 0; row < rows; row++) {
                values[row][j] = column.get(row);
            }
        }
        return values;
    }

    /** The given rows, in that order; they may repeat. */
    public Table select(int[] rows) {
        return new Table(
                rows.length, columns.stream().map(column -> column.select(rows)).toList());
    }

    /** The same rows with other columns, which may be none. */
    public Table withColumns(List<Column> replacements) {
        return new Table(rows, replacements);
    }

    @Override
    public String toString() {
        return rows + " rows of " + byName.keySet();
    }
}
