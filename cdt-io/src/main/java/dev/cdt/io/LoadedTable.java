package dev.cdt.io;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.SourcedTable;
import dev.cdt.api.data.Table;
import dev.cdt.engine.stage.NewRows;
import dev.cdt.io.value.Remarks;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A table as it was read, with what the reader has to say about it. Immutable. */
public final class LoadedTable implements SourcedTable {
    private final Table table;
    private final List<Column> unused;
    private final List<String> warnings;

    private final String sha256;
    private final List<String> quotations;
    private final Map<String, String> settings;
    private final Function<Path, NewRows> others;

    LoadedTable(
            Table table,
            List<Column> unused,
            Remarks remarks,
            String sha256,
            Map<String, String> settings,
            Function<Path, NewRows> others) {
        this.table = table;
        this.unused = unused;
        this.warnings = List.copyOf(remarks.warnings());
        this.quotations = List.copyOf(remarks.quotations());
        this.sha256 = sha256;
        this.settings = settings;
        this.others = others;
    }

    /** The chosen columns and every data row, both in the file's order. */
    @Override
    public Table table() {
        return table;
    }

    /**
     * The columns that {@link TableReader#only} or {@link TableReader#exclude} left out, as numbers, dates or else
     * categories. Text with over 2,000 different values has the levels "#1", "#2" and so on, and is absent if no two
     * rows agree. So is a column that cannot be read.
     */
    @Override
    public List<Column> unusedColumns() {
        return unused;
    }

    /** Sentences on what the file settled, and on each thing that was set aside. They quote no row's text. */
    @Override
    public List<String> warnings() {
        return warnings;
    }

    /** Examples for the warnings. They quote single cells, so they are to be shown but not stored or sent on. */
    public List<String> quotations() {
        return quotations;
    }

    /**
     * Another file's rows, for an analysis of this table to predict. The analysis reads them with the same settings, and
     * with this table's kinds, categories and order of dates.
     */
    public NewRows newRows(Path file) {
        return others.apply(file);
    }

    /** The SHA-256 of the input's bytes, before any unpacking, in lower-case hexadecimal. */
    public String sha256() {
        return sha256;
    }

    /**
     * What an analysis should record as its source: "sha256", the scores of an ordered outcome, and the reader's extra
     * missing markers, which {@link Labeller} and {@link Export} then honour.
     */
    @Override
    public Map<String, String> source() {
        Map<String, String> source = new LinkedHashMap<>();
        source.put("sha256", sha256);
        source.putAll(settings);
        return Collections.unmodifiableMap(source);
    }
}
