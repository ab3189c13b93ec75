package dev.cdt.spark.sampling;

import dev.cdt.api.data.Column;
import dev.cdt.learn.rank.Levels;
import dev.cdt.spark.rows.PackedColumn;
import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The different values of some columns. A column with too many is given up, so that this stays small. */
final class Labels implements Serializable {
    static final int MOST = 10_000;

    private static final long serialVersionUID = 1;

    private final Map<String, Set<String>> byColumn = new HashMap<>();

    void add(Column column) {
        add(column.name(), Levels.present(column));
    }

    void merge(Labels other) {
        other.byColumn.forEach(this::add);
    }

    /** A column's values in order; empty if there are too many. */
    Optional<List<String>> of(String column) {
        Set<String> labels = byColumn.getOrDefault(column, Set.of());
        return labels.size() > MOST ? Optional.empty() : Optional.of(PackedColumn.sortedLevels(labels));
    }

    private void add(String column, Collection<String> more) {
        Set<String> labels = byColumn.computeIfAbsent(column, name -> new HashSet<>());
        more.stream().takeWhile(label -> labels.size() <= MOST).forEach(labels::add);
    }
}
