package dev.cdt.io;

import dev.cdt.api.data.Table;
import java.util.List;

/** A table as it was read, with what the reader has to say about it. Immutable. */
public final class LoadedTable {
    private final Table table;
    private final List<String> warnings;
    private final String sha256;

    LoadedTable(Table table, List<String> warnings, String sha256) {
        this.table = table;
        this.warnings = List.copyOf(warnings);
        this.sha256 = sha256;
    }

    /** The chosen columns and every data row, both in the file's order. */
    public Table table() {
        return table;
    }

    /** Sentences on each guess that was made and each thing that was set aside. */
    public List<String> warnings() {
        return warnings;
    }

    /** The SHA-256 of the input's bytes, before any unpacking, in lower-case hexadecimal. */
    public String sha256() {
        return sha256;
    }
}
