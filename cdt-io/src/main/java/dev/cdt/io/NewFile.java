package dev.cdt.io;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.stage.NewRows;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.rules.NewColumn;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Failures;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Cleaning;
import dev.cdt.io.value.DateOrder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * A file of rows to predict. Its cells are read as a {@link Labeller} reads them.
 *
 * @param dateOrders those that the study's own dates showed, by column
 */
record NewFile(Path file, TableReader reader, Map<String, DateOrder> dateOrders) implements NewRows {

    @Override
    public Columns read(Table study) {
        String name = file.toString();
        List<String> warnings = new ArrayList<>();
        try (InputStream stream = Failures.open(file);
                Input input = new Input(stream, name, Files.isRegularFile(file) ? file : null);
                RowSource source = reader.seeking(study.names()).open(input, warnings)) {
            Cleaning cleaning = reader.cleaning(source, name);
            Markers markers = new Markers(reader.missingMarkers());
            Map<String, NewColumn> columns = new LinkedHashMap<>();
            for (Column column : study.columns()) {
                Selection.requireOnce(column.name(), source.names(), name, "the predictions need");
                columns.put(
                        column.name(),
                        new NewColumn(column, markers, cleaning, cleaning.dates(dateOrders.get(column.name()))));
            }
            boolean more = true;
            while (more) {
                more = readBatch(source, columns);
            }
            columns.values().forEach(column -> column.report(warnings));
            return new Read(columns, warnings);
        } catch (IOException e) {
            throw Failures.unreadable(name, e);
        } catch (OutOfMemoryError e) {
            throw Failures.tooBig(name, e);
        }
    }

    /** Tells whether more rows may follow. */
    private static boolean readBatch(RowSource source, Map<String, NewColumn> columns) throws IOException {
        Limits.checkCancelled();
        int[] places =
                columns.keySet().stream().mapToInt(source.names()::indexOf).toArray();
        long[] positions = new long[1 + Labeller.CELLS_A_BATCH / places.length];
        List<Cell[]> rows = new ArrayList<>();
        while (rows.size() < positions.length && source.next()) {
            Cell[] cells = new Cell[places.length];
            for (int j = 0; j < cells.length; j++) {
                cells[j] = source.cell(places[j]);
            }
            positions[rows.size()] = source.position();
            rows.add(cells);
        }
        List<NewColumn> inOrder = List.copyOf(columns.values());
        IntStream.range(0, places.length)
                .forEach(j ->
                        inOrder.get(j).add(rows.stream().map(cells -> cells[j]).toList(), positions));
        return rows.size() == positions.length;
    }

    private record Read(Map<String, NewColumn> columns, List<String> warnings) implements Columns {
        @Override
        public Column get(String name, List<String> levels) {
            return Objects.requireNonNull(columns.get(name)).build(levels);
        }

        @Override
        public boolean inPercent(String name) {
            return Objects.requireNonNull(columns.get(name)).inPercent();
        }
    }
}
