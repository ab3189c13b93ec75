package dev.cdt.io;

import dev.cdt.api.data.Column;
import dev.cdt.api.data.SourcedTable;
import dev.cdt.api.data.Table;
import dev.cdt.io.rules.Markers;
import dev.cdt.io.value.OutcomeOrder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A table as it was read, with what the reader has to say about it. Immutable. */
public final class LoadedTable implements SourcedTable {
    private final Table table;
    private final List<Column> unused;
    private final List<String> warnings;

    private final String sha256;
    private final List<String> missingMarkers;
    private final Map<String, OutcomeOrder> orders;

    LoadedTable(
            Table table,
            List<Column> unused,
            List<String> warnings,
            String sha256,
            List<String> missingMarkers,
            Map<String, OutcomeOrder> orders) {
        this.orders = orders;
        this.missingMarkers = missingMarkers;
        this.table = table;
        this.unused = unused;

        this.warnings = List.copyOf(warnings);
        this.sha256 = sha256;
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

    /** Sentences on each guess that was made and each thing that was set aside. */
    @Override
    public List<String> warnings() {
        return warnings;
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
        source.putAll(Markers.asSource(missingMarkers));
        orders.forEach((column, order) -> source.put(OutcomeOrder.SOURCE_KEY + column, order.toString()));
        return Collections.unmodifiableMap(source);
    }
}
