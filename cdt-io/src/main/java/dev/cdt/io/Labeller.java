package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.result.Feature;
import dev.cdt.engine.result.Result;
import dev.cdt.io.output.CsvWriter;
import dev.cdt.io.rules.Assigner;
import dev.cdt.io.rules.Conditions;
import dev.cdt.io.rules.FeatureReader;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Input;
import dev.cdt.io.source.Limits;
import dev.cdt.io.source.RowSource;
import dev.cdt.io.value.Cleaning;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives new rows their subgroups from a result alone: no plugin is needed. Immutable and thread-safe.
 *
 * <p>A row's subgroup is its id, and its effect is that subgroup's estimate. Where rules overlap, the subgroup
 * is the ids of all that the row meets, joined by ";", and the effect is that of the first. Both are missing for a row
 * that meets none. A category that the analysis never saw goes where missing values go.
 *
 * <p>With several arms, each has a column "effect_ARM" in place of "effect". A policy adds the column "action".
 */
public final class Labeller {

    /** Enough rows to show the order of dates, and few enough cells for any heap. */
    private static final int CELLS_A_BATCH = 100_000;

    private final Result result;
    private final TableReader reader;
    private final Markers markers;

    private Labeller(Result result, TableReader reader) {
        List<String> named = new ArrayList<>(Markers.recordedIn(result));
        named.addAll(reader.missingMarkers());
        this.result = result;
        this.reader = reader.missing(named).withYearsOf(result);
        this.markers = new Markers(named);
    }

    public static Labeller of(Result result) {
        return new Labeller(result, TableReader.create());
    }

    /**
     * A labeller that reads files with this reader's settings, and with the missing markers that the result records.
     * The result, not the reader, says which columns are parsed and as what.
     */
    public Labeller reader(TableReader settings) {
        return new Labeller(result, settings);
    }

    /**
     * The columns "subgroup" and "effect" for a table's rows. Categories and missing markers are matched as in a file.
     *
     * @throws InputException if the table lacks a column that a rule tests, or holds it as another kind
     */
    public Table label(Table table) {
        List<Column> columns = Conditions.features(result).stream()
                .map(feature -> FeatureReader.reread(result, feature, markers, table.column(feature.name())))
                .toList();
        return Table.of(new Assigner(result).assign(Table.of(columns), table.rowCount()));
    }

    /**
     * Writes a file's rows as CSV, with those columns added, in memory that does not grow with the rows. Cells come
     * out as they went in, except that one that a spreadsheet would run as a formula gets an apostrophe before it.
     * The writer is left open. If a bad cell comes late, it has had some earlier rows: see {@link OutputFolder}.
     *
     * @throws InputException if the file cannot be read, lacks a column that a rule tests, or has a bad cell in one
     * @throws IOException if the writer fails
     */
    public Labelling label(Path file, Writer out) throws IOException {
        InputStream stream;
        try {
            stream = Failures.open(file);
        } catch (IOException e) {
            throw Failures.unreadable(file.toString(), e);
        }
        try (stream) {
            return label(stream, file.toString(), Files.isRegularFile(file) ? file : null, out);
        }
    }

    /**
     * As {@link #label(Path, Writer)}, from a stream, which is left open.
     *
     * @param name what messages call it
     */
    public Labelling label(InputStream stream, String name, Writer out) throws IOException {
        return label(stream, name, null, out);
    }

    private Labelling label(InputStream stream, String name, @Nullable Path file, Writer out) throws IOException {
        List<String> warnings = new ArrayList<>();
        try (Input input = new Input(stream, name, file);
                RowSource source = reader.open(input, warnings)) {
            return new Pass(source, name, new CsvWriter(out), warnings).run();
        } catch (UncheckedIOException writing) {
            throw Objects.requireNonNull(writing.getCause());
        } catch (IOException reading) {
            throw Failures.unreadable(name, reading);
        } catch (OutOfMemoryError e) {
            throw Failures.tooBig(name, e);
        }
    }

    /** One pass over a file. */
    private final class Pass {
        private final RowSource source;
        private final List<String> names;
        private final CsvWriter csv;
        private final List<String> warnings;
        private final List<FeatureReader> features = new ArrayList<>();
        private final Assigner assigner = new Assigner(result);
        private final List<Cell[]> batch = new ArrayList<>();
        private final long[] positions;
        private long rows;

        Pass(RowSource source, String file, CsvWriter csv, List<String> warnings) {
            this.source = source;
            this.names = source.names();
            this.csv = csv;
            this.warnings = warnings;
            this.positions = new long[1 + CELLS_A_BATCH / Math.max(1, names.size())];
            Cleaning cleaning = reader.cleaning(source, file);
            for (Feature feature : Conditions.features(result)) {
                String name = feature.name();
                if (!names.contains(name)) {
                    throw new InputException(file + " lacks a column that the rules need. "
                            + InputException.unknown("column", name, names).getMessage());
                } else if (names.indexOf(name) != names.lastIndexOf(name)) {
                    throw Selection.namedTwice(name, file);
                }
                features.add(new FeatureReader(result, feature, markers, cleaning));
            }
        }

        Labelling run() throws IOException {
            do {
                readBatch();
                writeBatch(labelBatch());
            } while (batch.size() == positions.length);
            Map<String, Long> unseen = new LinkedHashMap<>();
            for (FeatureReader feature : features) {
                feature.report(warnings);
                if (feature.unseen() > 0) {
                    unseen.put(feature.name(), feature.unseen());
                }
            }
            assigner.report(warnings);
            return new Labelling(rows, unseen, warnings);
        }

        private void readBatch() throws IOException {
            Limits.checkCancelled();
            batch.clear();
            while (batch.size() < positions.length && source.next()) {
                Cell[] cells = new Cell[names.size()];
                for (int j = 0; j < cells.length; j++) {
                    cells[j] = source.cell(j);
                }
                positions[batch.size()] = source.position();
                batch.add(cells);
            }
        }

        private List<Column> labelBatch() {
            List<Column> columns = new ArrayList<>();
            for (FeatureReader feature : features) {
                int index = names.indexOf(feature.name());
                columns.add(
                        feature.read(batch.stream().map(cells -> cells[index]).toList(), positions));
            }
            return assigner.assign(Table.of(columns), batch.size());
        }

        private void writeBatch(List<Column> labels) {
            try {
                if (rows == 0) {
                    names.forEach(csv::text);
                    csv.row(labels.stream().map(label -> unused(label.name())).toList());
                }
                for (int row = 0; row < batch.size(); row++) {
                    for (Cell cell : batch.get(row)) {
                        csv.text(cell.written());
                    }
                    for (Column label : labels) {
                        if (label.isCategorical()) {
                            csv.text(label.text(row));
                        } else {
                            csv.number(label.get(row));
                        }
                    }
                    csv.endRow();
                }
                rows += batch.size();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private String unused(String wanted) {
            String name = wanted;
            for (int number = 2; names.contains(name); number++) {
                name = wanted + "_" + number;
            }
            if (!name.equals(wanted)) {
                warnings.add("The input has a column \"" + wanted + "\", so the new one is \"" + name + "\".");
            }
            return name;
        }
    }
}
