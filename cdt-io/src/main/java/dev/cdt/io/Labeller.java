package dev.cdt.io;

import dev.cdt.api.InputException;
import dev.cdt.api.data.Column;
import dev.cdt.api.data.Table;
import dev.cdt.engine.pipeline.Assigner;
import dev.cdt.engine.pipeline.Conditions;
import dev.cdt.engine.pipeline.Observed;
import dev.cdt.engine.pipeline.UnitCheck;
import dev.cdt.engine.result.Result;
import dev.cdt.io.output.CsvWriter;
import dev.cdt.io.rules.Cautions;
import dev.cdt.io.rules.FeatureReader;
import dev.cdt.io.rules.FeatureValues;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.source.Cell;
import dev.cdt.io.source.Failures;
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
 * <p>A row's subgroup is its id, and its effect is that subgroup's estimate. Where rules overlap, the subgroup is the
 * ids of all that the row meets, joined by ";", and the effect is that of the first. Both are missing for a row that
 * meets none, and for one whose rules turn on a category that the analysis never saw, or on a missing value where it had
 * none.
 *
 * <p>With several arms, each has a column "effect_ARM" in place of "effect". A policy adds the column "action", which is
 * the control for a row without a subgroup.
 */
public final class Labeller {

    /** Enough rows to show the order of dates, and few enough cells for any heap. */
    static final int CELLS_A_BATCH = 100_000;

    private final Result result;
    private final TableReader reader;
    private final Markers markers;
    private final boolean acceptsUnits;

    private Labeller(Result result, TableReader reader, boolean acceptsUnits) {
        this.acceptsUnits = acceptsUnits;
        List<String> named = new ArrayList<>(Markers.recordedIn(result));
        named.addAll(reader.missingMarkers());
        this.result = result;
        this.reader = reader.missing(named).withYearsOf(result);
        this.markers = new Markers(named);
    }

    public static Labeller of(Result result) {
        return new Labeller(result, TableReader.create(), false);
    }

    /**
     * A labeller that reads files with this reader's settings, and with the missing markers that the result records.
     * The result, not the reader, says which columns are parsed and as what.
     */
    public Labeller reader(TableReader settings) {
        return new Labeller(result, settings, acceptsUnits);
    }

    /**
     * A labeller that waives these checks. The only one is "units", which refuses a column that seems to be in another unit
     * than the analysis had.
     *
     * @throws InputException for any other name
     */
    public Labeller accept(String... checks) {
        return new Labeller(result, reader, UnitCheck.isWaivedBy(checks));
    }

    /**
     * The columns "subgroup" and "effect" for a table's rows. Categories and missing markers are matched as in a file.
     *
     * @throws InputException if the table lacks a column that a rule tests, or holds it as another kind or in another unit
     */
    public Table label(Table table) {
        List<FeatureValues> features = features();
        List<Observed> columns = features.stream()
                .map(values -> values.read(table.column(values.feature().name())))
                .toList();
        checkUnits(features);
        return Table.of(new Assigner(result).assign(columns, table.rowCount()));
    }

    private List<FeatureValues> features() {
        return Conditions.features(result).stream()
                .map(feature -> new FeatureValues(result, feature, markers))
                .toList();
    }

    /** Stops, or gives the warnings. */
    private List<String> checkUnits(List<FeatureValues> features) {
        return UnitCheck.settle(
                features.stream()
                        .flatMap(values -> values.seen().doubt().stream())
                        .toList(),
                acceptsUnits);
    }

    /**
     * Writes a file's rows as CSV, with those columns added, in memory that does not grow with the rows. Cells come
     * out as they went in, except that one that a spreadsheet would run as a formula gets an apostrophe before it.
     * The writer is left open. Rows wait in a temporary file while their units
     * are in question, so a stop for that writes nothing. A bad cell that comes late may follow some earlier rows.
     *
     * @throws InputException if the file cannot be read, lacks a column that a rule tests, or has a bad cell or another unit in one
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
        List<String> warnings = new ArrayList<>(Cautions.of(result));
        try (Input input = new Input(stream, name, file);
                RowSource source = reader.open(input, warnings);
                HeldText held = new HeldText(out)) {
            return new Pass(source, name, held, warnings).run();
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
        private final HeldText out;
        private final CsvWriter csv;
        private final List<String> warnings;
        private final List<FeatureValues> features = features();
        private final List<FeatureReader> readers = new ArrayList<>();
        private final Assigner assigner = new Assigner(result);
        private final List<Cell[]> batch = new ArrayList<>();
        private final long[] positions;
        private long rows;

        Pass(RowSource source, String file, HeldText out, List<String> warnings) {
            this.source = source;
            this.names = source.names();
            this.out = out;
            this.csv = new CsvWriter(out);
            this.warnings = warnings;
            this.positions = new long[1 + CELLS_A_BATCH / Math.max(1, names.size())];
            Cleaning cleaning = reader.cleaning(source, file);
            for (FeatureValues values : features) {
                String name = values.feature().name();
                Selection.requireOnce(name, names, file, "the rules need");
                readers.add(new FeatureReader(values, cleaning));
            }
        }

        Labelling run() throws IOException {
            // The first rows of a sorted file are no guide to its units.
            boolean waits = !acceptsUnits
                    && features.stream().anyMatch(values -> values.seen().needsAllRows());
            boolean more = true;
            while (more) {
                readBatch();
                List<Column> labels = labelBatch();
                more = batch.size() == positions.length;
                if (!more) {
                    warnings.addAll(checkUnits(features));
                    release();
                } else if (!waits) {
                    checkUnits(features);
                } else if (rows == 0) {
                    out.hold();
                }
                writeBatch(labels);
            }
            readers.forEach(each -> each.report(warnings));
            Map<String, Long> unseen = new LinkedHashMap<>();
            for (FeatureValues values : features) {
                values.seen().report(warnings);
                if (values.seen().unseen() > 0) {
                    unseen.put(values.feature().name(), values.seen().unseen());
                }
            }
            assigner.report(warnings);
            return new Labelling(rows, assigner.unlabelled(), unseen, warnings);
        }

        private void release() {
            try {
                out.release();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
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
            List<Observed> columns = new ArrayList<>();
            for (int k = 0; k < readers.size(); k++) {
                int index = names.indexOf(features.get(k).feature().name());
                columns.add(readers.get(k)
                        .read(
                                features.get(k),
                                batch.stream().map(cells -> cells[index]).toList(),
                                positions));
            }
            return assigner.assign(columns, batch.size());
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
