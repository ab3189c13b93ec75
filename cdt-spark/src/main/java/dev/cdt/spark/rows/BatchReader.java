package dev.cdt.spark.rows;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.api.wording.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Cuts a partition into batches. Its rows hold a draw, an id and then the fields, and no value is boxed. */
final class BatchReader implements Iterator<Batch> {
    private static final int FIRST_FIELD = 2;
    private static final int MOST_CELLS = 1 << 20;

    /** Forests predict faster the more rows they get at once, until the rows outgrow the cache. */
    private static final int MOST_ROWS = 60_000;

    record Field(String name, Column.Kind kind) implements Serializable {}

    private final Iterator<InternalRow> rows;
    private final Field[] fields;
    private final @Nullable String idColumn;
    private final double[] draws;
    private final UTF8String[] ids;
    private final double[][] values;

    BatchReader(Iterator<InternalRow> rows, List<Field> fields, @Nullable String idColumn) {
        this.rows = rows;
        this.fields = fields.toArray(Field[]::new);
        this.idColumn = idColumn;
        int capacity = Math.max(256, Math.min(MOST_ROWS, MOST_CELLS / Math.max(1, fields.size())));
        draws = new double[capacity];
        ids = new UTF8String[capacity];
        values = new double[fields.size()][capacity];
    }

    @Override
    public boolean hasNext() {
        return rows.hasNext();
    }

    @Override
    public Batch next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        List<Map<UTF8String, Integer>> levels = Stream.<Map<UTF8String, Integer>>generate(LinkedHashMap::new)
                .limit(fields.length)
                .toList();
        int count = 0;
        while (count < draws.length && rows.hasNext()) {
            read(rows.next(), count++, levels);
        }
        List<Column> columns = new ArrayList<>();
        for (int j = 0; j < fields.length; j++) {
            List<String> labels =
                    levels.get(j).keySet().stream().map(UTF8String::toString).toList();
            if (Set.copyOf(labels).size() < labels.size()) {
                throw new InputException("Column " + Words.quoted(fields[j].name())
                        + " has text that is not UTF-8. Convert the data to UTF-8.");
            }
            columns.add(new PackedColumn(fields[j].name(), fields[j].kind(), Arrays.copyOf(values[j], count), labels)
                    .unpack());
        }
        return new Batch(Table.of(columns), Arrays.copyOf(draws, count), Arrays.copyOf(ids, count), idColumn);
    }

    /** Spark reuses a row's memory for the next, so text that is kept is copied. */
    private void read(InternalRow row, int at, List<Map<UTF8String, Integer>> levels) {
        draws[at] = row.getDouble(0);
        ids[at] = row.isNullAt(1) ? UTF8String.EMPTY_UTF8 : row.getUTF8String(1).copy();
        for (int j = 0; j < fields.length; j++) {
            if (row.isNullAt(FIRST_FIELD + j)) {
                values[j][at] = Double.NaN;
            } else if (fields[j].kind() == Column.Kind.CATEGORICAL) {
                values[j][at] = code(row.getUTF8String(FIRST_FIELD + j), levels.get(j));
            } else {
                values[j][at] = row.getDouble(FIRST_FIELD + j);
                if (Double.isInfinite(values[j][at])) {
                    throw new InputException("Column " + Words.quoted(fields[j].name()) + " is infinite in "
                            + Batch.place(idColumn, ids[at]) + ". Replace that value with a number, or with null.");
                }
            }
        }
    }

    private static double code(UTF8String label, Map<UTF8String, Integer> levels) {
        if (label.numBytes() == 0) {
            return Double.NaN;
        }
        Integer code = levels.get(label);
        if (code == null) {
            code = levels.size();
            levels.put(label.copy(), code);
        }
        return code;
    }
}
