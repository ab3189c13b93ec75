package dev.cdt.engine.stage;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** The stage that chooses among teachers.  Give your own to {@code Cdt.Builder.selector}. */
@FunctionalInterface
public interface Selector {
    /**
     * Returns one of the teachers' ids.
     *
     * @param ssiByDepth for two or more teachers, in the order the user named them, the SSI at depths 1, 2, ...
     */
    String select(Map<String, List<Double>> ssiByDepth);

    /**
     * What the engine calls. Override it to choose by accuracy too, as the engine's own selector does.
     *
     * @param accurate one or more of the teachers: those that are not clearly less accurate than the best
     */
    default String select(Map<String, List<Double>> ssiByDepth, Set<String> accurate) {
        return select(ssiByDepth);
    }
}
