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

    /** The names of the source's columns that the table lacks. An analysis may point to one that it should have had. */
    default List<String> unreadColumns() {
        return List.of();
    }
}
