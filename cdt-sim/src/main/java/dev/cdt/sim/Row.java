package dev.cdt.sim;

import dev.cdt.sim.metric.Scorecard;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** What one {@link Task} gave: a line of results.csv. Immutable. */
public final class Row implements Serializable {
    private static final long serialVersionUID = 1;

    private final Map<String, String> cells = new LinkedHashMap<>();
    private final Map<String, String> options;

    Row(Map<String, String> values, Map<String, String> options) {
        Scorecard.COLUMNS.forEach(column -> cells.put(column, values.getOrDefault(column, "")));
        this.options = options;
    }

    /** Each column's text, in the file's order; empty where a figure does not apply. Later releases may add columns. */
    public Map<String, String> cells() {
        return Collections.unmodifiableMap(cells);
    }

    Map<String, String> options() {
        return options;
    }

    @Override
    public String toString() {
        return cells.toString();
    }
}
