package dev.cdt.io;

import java.util.Collections;
import java.util.List;
import java.util.Map;

/** What happened when a file was labelled. Immutable. */
public final class Labelling {
    private final long rows;
    private final Map<String, Long> unseen;
    private final List<String> warnings;

    Labelling(long rows, Map<String, Long> unseen, List<String> warnings) {
        this.rows = rows;
        this.unseen = Collections.unmodifiableMap(unseen);
        this.warnings = List.copyOf(warnings);
    }

    /** The data rows that were read and written. */
    public long rows() {
        return rows;
    }

    /** For each column that had any, the rows with a category that the analysis never saw. */
    public Map<String, Long> unseenCategories() {
        return unseen;
    }

    /** Sentences on those rows, and on each guess that was made. */
    public List<String> warnings() {
        return warnings;
    }
}
