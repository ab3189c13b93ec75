package dev.cdt.api.data;

import java.util.List;
import java.util.Map;

/** A table with what its reader has to say about it. An analysis carries both into its result. */
public interface SourcedTable {
    Table table();

    /** Where it came from and how it was read, for the result's provenance. */
    Map<String, String> source();

    /** Sentences on each guess that was made and each thing that was set aside. */
    List<String> warnings();

    /**
     * The source's other columns, with the same rows as the table. They are never covariates. The checks look in them
     * for what would make the analysis wrong, such as an id that repeats.
     */
    default List<Column> unusedColumns() {
        return List.of();
    }
}
