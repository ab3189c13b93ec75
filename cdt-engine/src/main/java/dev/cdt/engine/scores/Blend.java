package dev.cdt.engine.scores;

import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * An effect as a weighted sum of teachers' predictions. One teacher alone has a weight of 1.
 *
 * @param weights by id; none is negative
 */
public record Blend(Map<String, Double> weights, double intercept) {
    public static final Blend NONE = new Blend(Map.of(), 0);

    public static Blend of(String id) {
        return new Blend(Map.of(id, 1.0), 0);
    }

    /** A teacher's share. The shares add up to 1 at most, and the rest is that of one effect for everyone. */
    public double share(String id) {
        return weights.getOrDefault(id, 0.0)
                / Math.max(
                        1,
                        weights.values().stream().mapToDouble(weight -> weight).sum());
    }

    /** The teachers, the heaviest first. */
    public List<String> ids() {
        return weights.keySet().stream()
                .sorted(Comparator.comparingDouble(id -> -share(id)))
                .toList();
    }
}
