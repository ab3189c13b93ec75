package dev.cdt.io;

import java.util.Collections;
import java.util.List;
import java.util.Map;

/** What happened when a file was labelled. Immutable. */
public final class Labelling {
    private final long rows;
    private final long unlabelled;
    private final Map<String, Long> unseen;
    private final List<String> warnings;

    Labelling(long rows, long unlabelled, Map<String, Long> unseen, List<String> warnings) {
        this.unlabelled = unlabelled;
        this.rows = rows;
        this.unseen = Collections.unmodifiableMap(unseen);
        this.warnings = List.copyOf(warnings);
    }

    /** The data rows that were read and written. */
    public long rows() {
        return rows;
    }

    /** Those of them that got no subgroup, because the study says nothing about a value that the rules turn on. */
    public long unlabelled() {
        return unlabelled;
    }

    /** For each column that had any, the rows with a category that the analysis never saw. */
    public Map<String, Long> unseenCategories() {
        return unseen;
    }

    /** The result's waivers and caveats, then sentences on those rows and on how the file was read. */
    public List<String> warnings() {
        return warnings;
    }
}
