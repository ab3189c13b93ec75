package dev.cdt.learn.rank;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Matches one table's categories to another's. */
public final class Levels {
    private Levels() {}

    /** Where each label stands among the known ones, or {@code unknown}. */
    public static int[] positions(List<String> labels, List<String> known, int unknown) {
        Map<String, Integer> positions = new HashMap<>();
        known.forEach(label -> positions.put(label, positions.size()));
        return labels.stream()
                .mapToInt(label -> positions.getOrDefault(label, unknown))
                .toArray();
    }
}
